#ifndef SIMULATION_ENCODE_COST_H
#define SIMULATION_ENCODE_COST_H

#include "espsim/espsim.h"
#include "ledsim/encoder.h"

/* How long the chip's processor would take to encode a frame into that memory. An estimate. */
wave_time_t encode_cost(const espsim_chip_t *chip, espsim_memory_t memory,
                        const ledsim_frame_t *frame);

#endif
