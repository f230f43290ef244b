/* Turns a strip's pixel array into its wire bytes, the bytes that its LEDs receive. This adds the
 * preamble, and applies the colour order, the depth and the brightness. */
#ifndef LEDSIM_PIXELS_H
#define LEDSIM_PIXELS_H

#include "ledsim/encoder.h"

/* Encoders work on blocks of this many wire bytes, which they keep on the stack. */
#define LEDSIM_BLOCK_BYTES 48u

/* Checks all of a strip except its pixel pointer, and fills the lane's fields that do not depend on
 * the clock. */
ledsim_status_t ledsim_describe_strip(const ledsim_strip_t *strip, ledsim_lane_plan_t *lane);

/* Writes `count` of a lane's wire bytes, starting at `first`. The k-th goes to out[positions[k]],
 * or to out[k] if `positions` is NULL. `positions` must reorder the bytes of every LED alike. */
void ledsim_pack_wire_bytes(const ledsim_frame_t *frame, unsigned lane, uint32_t first,
                            uint32_t count, uint8_t *out, const uint8_t *positions);

#endif
