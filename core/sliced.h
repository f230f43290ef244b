/* The bit-sliced encoder, for any layout of a parallel bus. It works in two steps: block.h turns
 * the strips' bytes into bit planes or nibbles, and slots.h or nibbles.h turns those into slots. */
#ifndef LEDSIM_SLICED_H
#define LEDSIM_SLICED_H

#include "ledsim/encoder.h"

void ledsim_encode_sliced(const ledsim_frame_t *frame);

#endif
