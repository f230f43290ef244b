#ifndef ENCODE_ENCODE_COST_H
#define ENCODE_ENCODE_COST_H

#include "espsim/espsim.h"
#include "ledsim/encoder.h"

/* How long the chip's processor would take to encode a frame into its buffer. An estimate. */
wave_time_t encode_cost(const espsim_chip_t *chip, const ledsim_encoder_t *encoder,
                        const ledsim_frame_t *frame);

#endif
