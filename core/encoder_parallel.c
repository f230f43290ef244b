#include "layout.h"
#include "sliced.h"

const ledsim_encoder_t ledsim_parallel_encoder = {
    .min_bit_slots = 3,
    .max_bit_slots = LEDSIM_MAX_BIT_SLOTS,
    .lay_out = ledsim_lay_out_transfers,
    .encode = ledsim_encode_sliced,
};
