/* The pixels that a simulation sends: a pattern, or a pixel file. */
#ifndef ENCODE_PICTURE_H
#define ENCODE_PICTURE_H

#include "input/pixels/file.h"
#include "ws/checker.h"

typedef enum {
    PATTERN_RAINBOW,
    PATTERN_GRADIENT,
    PATTERN_STRESS,
    PATTERN_RANDOM,
    PATTERN_SOLID,
    PATTERN_FILE,
} pattern_t;

typedef struct {
    pattern_t pattern;
    pixel_color_t solid;
    pixel_set_t *file;
    uint64_t seed;
    uint32_t frames;
    uint8_t brightness;
} picture_t;

void picture_clear(picture_t *picture);

/* Refuses a colour that the lane's chipset cannot show, or an LED that it does not have. */
bool picture_fits_lane(const picture_t *picture, const ws_lane_t *lane, GError **error);

/* Draws one frame of one lane, at its chipset's bits per channel. */
void picture_draw(const picture_t *picture, const ws_lane_t *lane, uint32_t frame,
                  ws_pixel_t *pixels);

/* Turns drawn pixels into those that the wire must carry: dimmed, and without a reserved 0xff. */
void picture_expect(const picture_t *picture, const ws_lane_t *lane, ws_pixel_t *pixels);

#endif
