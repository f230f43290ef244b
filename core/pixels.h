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

/* Where wire bytes go, if not one after another. */
typedef struct {
    const uint8_t *offsets; /* of each; they must reorder the bytes of every LED alike */
    unsigned spacing;       /* the distance between two bytes that lie next to each other */
} ledsim_places_t;

/* Writes `count` of a lane's wire bytes, starting at `first`. `places` may be NULL. For a 16-bit
 * part, `first` and `count` must be even. */
void ledsim_pack_wire_bytes(const ledsim_frame_t *frame, unsigned lane, uint32_t first,
                            uint32_t count, uint8_t *out, const ledsim_places_t *places);

#endif
