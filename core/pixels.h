/* From a strip's array to the bytes on its wire: preamble, colour order, depth and brightness. */
#ifndef LEDSIM_PIXELS_H
#define LEDSIM_PIXELS_H

#include "ledsim/encoder.h"

/* Encoders work on blocks of this many wire bytes, which they keep on the stack. */
#define LEDSIM_BLOCK_BYTES 48u

/* Checks a strip, but for its pixel pointer, and fills the fields that need no clock. */
ledsim_status_t ledsim_describe_strip(const ledsim_strip_t *strip, ledsim_lane_plan_t *lane);

/* Writes a lane's wire bytes first to first + count - 1. The k-th goes to out[k], or where `place`
 * is not NULL to out[place[k]]: an order that must repeat with every LED. */
void ledsim_pack(const ledsim_frame_t *frame, unsigned lane, uint32_t first, uint32_t count,
                 uint8_t *out, const uint8_t *place);

#endif
