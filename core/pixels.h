/* Turns a strip's pixel array into its wire bytes, the bytes that its LEDs receive. This adds the
 * head and the trailer, and applies the colour order, the depth and the brightness. */
#ifndef LEDSIM_PIXELS_H
#define LEDSIM_PIXELS_H

#include "ledsim/encoder.h"
#include "tuning.h"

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

/* Writes `count` of the LEDs' bytes, from the one `at` bytes after the head. On a 16-bit part they
 * must be whole values. `places` may be NULL. */
void ledsim_pack_leds(const ledsim_frame_t *frame, unsigned lane, uint32_t at, uint32_t count,
                      uint8_t *out, const ledsim_places_t *places);

/* Writes `count` of a lane's wire bytes, starting at `first`. `places` may be NULL. */
void ledsim_pack_framed(const ledsim_frame_t *frame, unsigned lane, uint32_t first, uint32_t count,
                        uint8_t *out, const ledsim_places_t *places);

/* The same, by a shorter way for a part that has only LEDs. If that part has 16 bits a channel,
 * `first` and `count` must be even. */
LEDSIM_INLINE void ledsim_pack_wire_bytes(const ledsim_frame_t *frame, unsigned lane,
                                          uint32_t first, uint32_t count, uint8_t *out,
                                          const ledsim_places_t *places)
{
    if (LEDSIM_SMALL || frame->plan->lanes[lane].framing_bytes)
        ledsim_pack_framed(frame, lane, first, count, out, places);
    else
        ledsim_pack_leds(frame, lane, first, count, out, places);
}

#endif
