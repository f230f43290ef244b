/* A strip: the caller's pixels, and the part that they are sent to. */
#ifndef LEDSIM_STRIP_H
#define LEDSIM_STRIP_H

#include "ledsim/chipset.h"

#ifdef __cplusplus
extern "C" {
#endif

#define LEDSIM_MAX_LEDS 1000000u /* on one strip */

/* Packed arrays in the order red, green, blue, then whites. A white that the part has and the
 * array lacks is sent as 0; one that the part lacks is dropped. Eight-bit values go to a 16-bit
 * part multiplied by 257, and 16-bit values to an 8-bit part as their high byte. */
typedef enum {
    LEDSIM_RGB8 = 0, /* FastLED's CRGB */
    LEDSIM_RGBW8,
    LEDSIM_RGBWW8,
    LEDSIM_RGB16, /* uint16_t channels */
    LEDSIM_RGBW16,
    LEDSIM_RGBWW16,
    LEDSIM_RGBWWW8,
    LEDSIM_RGBWWW16,
} ledsim_pixel_format_t;

static inline unsigned ledsim_format_channels(ledsim_pixel_format_t format)
{
    static const uint8_t channels[] = {3, 4, 5, 3, 4, 5, 6, 6};
    return channels[format];
}

static inline bool ledsim_format_is_16_bit(ledsim_pixel_format_t format)
{
    const unsigned formats =
        1u << LEDSIM_RGB16 | 1u << LEDSIM_RGBW16 | 1u << LEDSIM_RGBWW16 | 1u << LEDSIM_RGBWWW16;
    return formats >> format & 1u;
}

typedef enum {
    LEDSIM_TIMING_AUTO = 0, /* the slot counts that best fit the datasheet */
    LEDSIM_TIMING_FASTLED,  /* FastLED's triplet, even where it breaks the datasheet */
    LEDSIM_TIMING_CUSTOM,   /* the triplet given, even where it breaks the datasheet */
} ledsim_timing_mode_t;

typedef struct {
    ledsim_timing_mode_t mode;
    ledsim_triplet_t triplet; /* for LEDSIM_TIMING_CUSTOM: each time 1 ns or more */
} ledsim_timing_t;

/* The pixels, chipset and order stay the caller's, and must last while the strip is attached. */
typedef struct {
    const void *pixels; /* read only during ledsim_show() */
    uint32_t leds;      /* 1 to LEDSIM_MAX_LEDS */
    ledsim_pixel_format_t format;
    const ledsim_chipset_t *chipset; /* a built-in part, or the caller's own */
    /* NULL for the chipset's. Its length sets the channels per LED, which a part with a head or a
     * trailer does not let it change. */
    const char *order;
    ledsim_timing_t timing;
} ledsim_strip_t;

#ifdef __cplusplus
}
#endif
#endif
