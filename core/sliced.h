/* The bit-sliced encoder, for any layout of a parallel bus. */
#ifndef LEDSIM_SLICED_H
#define LEDSIM_SLICED_H

#include "ledsim/encoder.h"

void ledsim_encode_sliced(const ledsim_frame_t *frame);

#endif
