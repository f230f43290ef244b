/* The pixel CSV that --pixels and --expect read, as a set of colours by frame, lane and LED. */
#ifndef PIXELS_FILE_H
#define PIXELS_FILE_H

#include "ledsim/chipset.h"

#include <glib.h>

/* Every index must be below its limit. Memory grows with the rows of a file, never with its
 * indexes. */
#define PIXEL_MAX_FRAMES 10000000u
#define PIXEL_MAX_LANES 1024u
#define PIXEL_MAX_LEDS 1000000u
#define PIXEL_MAX_ROWS 20000000u

typedef struct {
    uint16_t channel[LEDSIM_MAX_CHANNELS]; /* red, green, blue, whites; 0 past channel_count */
    uint8_t channel_count;                 /* 3 to 6 */
    uint8_t bits;                          /* per channel: 8 or 16 */
} pixel_color_t;

/* Reads "#ff8000" and its longer forms, in any letter case. The # may be 0x, or be left out where
 * the rest cannot be taken for a decimal number. */
bool pixel_color_parse(const char *text, pixel_color_t *color);

/* Twelve digits are parsed as 16-bit RGB, but for a lane with six channels of 8 bits they are those
 * channels. This gives the colour as such a lane reads it. */
pixel_color_t pixel_color_read_for(pixel_color_t written, unsigned channel_count, unsigned bits);

/* Converts a colour to a chipset's channels and depth: 8 bits are widened to 16, and missing whites
 * are 0. False if something would be lost, such as a lit white on a chipset that has none. */
bool pixel_color_fit(pixel_color_t written, unsigned channel_count, unsigned bits,
                     pixel_color_t *fitted);

/* One row of the file. */
typedef struct {
    uint32_t frame;
    uint32_t lane;
    uint32_t led;
    uint32_t line;
    pixel_color_t color; /* as written */
} pixel_t;

typedef struct pixel_set pixel_set_t;

/* A set is never empty. "-" is standard input. */
pixel_set_t *pixel_file_read(const char *path, GError **error);
void pixel_set_free(pixel_set_t *set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pixel_set_t, pixel_set_free)

/* Each is one more than the highest index listed; 0 for a lane that is not listed at all. */
uint32_t pixel_set_frames(const pixel_set_t *set);
uint32_t pixel_set_lanes(const pixel_set_t *set);
uint32_t pixel_set_lane_frames(const pixel_set_t *set, uint32_t lane);
uint32_t pixel_set_lane_leds(const pixel_set_t *set, uint32_t lane);

/* The pixels listed for one frame of one lane, in order of LED. There may be gaps, or none. */
const pixel_t *pixel_set_strip(const pixel_set_t *set, uint32_t frame, uint32_t lane,
                               size_t *count);

/* NULL if it is not listed. */
const pixel_t *pixel_set_find(const pixel_set_t *set, uint32_t frame, uint32_t lane, uint32_t led);

/* Fails if pixel_color_fit() refuses any colour of the lane, and names the file and line. */
bool pixel_set_check_lane(const pixel_set_t *set, uint32_t lane, unsigned channel_count,
                          unsigned bits, GError **error);

#endif
