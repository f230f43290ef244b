/* Goldens hold these patterns, so no formula here may change. */
#include "picture.h"

#include <string.h>

#include "cli/failure.h"

#define HUES (6 * 256u)

void picture_clear(picture_t *picture)
{
    g_clear_pointer(&picture->file, pixel_set_free);
}

bool picture_fits_lane(const picture_t *picture, const ws_lane_t *lane, GError **error)
{
    unsigned channels = (unsigned)strlen(lane->order);
    unsigned bits = lane->chipset->bits_per_channel;
    pixel_color_t fitted;
    if (picture->pattern == PATTERN_SOLID &&
        !pixel_color_fit(picture->solid, channels, bits, &fitted)) {
        return FAIL(error,
                    "the colour of --pattern does not fit lane %zu: %s has %u channels of %u bits",
                    lane->channel, lane->chipset->name, channels, bits);
    }
    if (!picture->file)
        return true;
    uint32_t listed = pixel_set_lane_leds(picture->file, (uint32_t)lane->channel);
    if (listed > lane->leds) {
        return FAIL(error, "--leds gives lane %zu %u LEDs, and the pixel file has %u for it",
                    lane->channel, lane->leds, listed);
    }
    return pixel_set_check_lane(picture->file, (uint32_t)lane->channel, channels, bits, error);
}

/* A colour with 16 bits per channel. It is packed to fit in registers, because drawing takes much
 * of a long run's time. */
typedef struct {
    uint64_t rgbw;        /* red in the lowest bits */
    uint32_t more_whites; /* the second in the lowest bits, and the third */
} wide_color_t;

typedef struct {
    uint32_t frame;
    uint32_t lane;
    uint32_t leds;
    uint32_t channels;
    uint32_t bits; /* per channel */
    const wide_color_t *hue_circle;
} strip_t;

static wide_color_t pack(uint64_t red, uint64_t green, uint64_t blue, uint64_t white,
                         uint32_t second_white, uint32_t third_white)
{
    return (wide_color_t){red | green << 16 | blue << 32 | white << 48,
                          second_white | third_white << 16};
}

static wide_color_t widen(uint32_t red, uint32_t green, uint32_t blue, uint32_t white)
{
    return pack(red * 257, green * 257, blue * 257, white * 257, white / 2 * 257, white / 4 * 257);
}

static wide_color_t color_of_hue(uint32_t hue)
{
    uint32_t up = hue % 256;
    uint32_t white = hue / 24;
    switch (hue / 256) {
    case 0:
        return widen(255, up, 0, white);
    case 1:
        return widen(255 - up, 255, 0, white);
    case 2:
        return widen(0, 255, up, white);
    case 3:
        return widen(0, 255 - up, 255, white);
    case 4:
        return widen(up, 0, 255, white);
    default:
        return widen(255, 0, 255 - up, white);
    }
}

static void *make_hue_circle(void *unused G_GNUC_UNUSED)
{
    static wide_color_t circle[HUES];
    for (uint32_t hue = 0; hue < HUES; hue++)
        circle[hue] = color_of_hue(hue);
    return circle;
}

static wide_color_t rainbow(const strip_t *strip, uint32_t led)
{
    uint32_t hue = (led * HUES / strip->leds + strip->lane * 47 + strip->frame * 13) % HUES;
    return strip->hue_circle[hue];
}

static wide_color_t gradient(const strip_t *strip, uint32_t led)
{
    uint16_t ramp = (uint16_t)((uint64_t)led * UINT16_MAX / MAX(strip->leds - 1, 1));
    uint16_t blue = (uint16_t)((strip->lane * 8 + strip->frame * 37) % 256 * 257);
    return pack(ramp, UINT16_MAX - ramp, blue, ramp / 2, ramp / 4, ramp / 8);
}

/* Bytes alternate between 0x55 and 0xaa. The bits of a code made from the lane and frame invert
 * some of them, so that swapped lanes or frames show. */
static wide_color_t stress(const strip_t *strip, uint32_t led)
{
    uint32_t code = strip->lane ^ strip->frame * 33;
    uint16_t channel[LEDSIM_MAX_CHANNELS];
    for (uint32_t i = 0; i < LEDSIM_MAX_CHANNELS; i++) {
        uint32_t index = led * strip->channels + i;
        channel[i] = (index ^ code >> index % 16) & 1 ? 0xaaaa : 0x5555;
    }
    return pack(channel[0], channel[1], channel[2], channel[3], channel[4], channel[5]);
}

static uint64_t scramble(uint64_t value)
{
    for (int round = 0; round < 2; round++)
        value = (value ^ value >> 31 ^ 1) * 0x9e3779b97f4a7c15u;
    return value ^ value >> 29;
}

static wide_color_t random_color(const strip_t *strip, uint32_t led, uint64_t seed)
{
    uint64_t bits =
        scramble(scramble(seed) ^ (uint64_t)strip->frame << 32 ^ (uint64_t)strip->lane << 24 ^ led);
    return (wide_color_t){bits, (uint32_t)scramble(bits)};
}

static wide_color_t given_color(const strip_t *strip, pixel_color_t written)
{
    pixel_color_t color = pixel_color_read_for(written, strip->channels, strip->bits);
    const uint16_t *channel = color.channel;
    uint32_t scale = color.bits == 8 ? 257 : 1;
    return pack(channel[0] * scale, channel[1] * scale, channel[2] * scale, channel[3] * scale,
                channel[4] * scale, channel[5] * scale);
}

static wide_color_t color_of(const picture_t *picture, const strip_t *strip, uint32_t led)
{
    switch (picture->pattern) {
    case PATTERN_RAINBOW:
        return rainbow(strip, led);
    case PATTERN_GRADIENT:
        return gradient(strip, led);
    case PATTERN_STRESS:
        return stress(strip, led);
    case PATTERN_RANDOM:
        return random_color(strip, led, picture->seed);
    case PATTERN_SOLID:
        return given_color(strip, picture->solid);
    default: {
        uint32_t frame = strip->frame % pixel_set_frames(picture->file);
        const pixel_t *listed = pixel_set_find(picture->file, frame, strip->lane, led);
        return listed ? given_color(strip, listed->color) : (wide_color_t){0};
    }
    }
}

void picture_draw(const picture_t *picture, const ws_lane_t *lane, uint32_t frame,
                  ws_pixel_t *pixels)
{
    static GOnce hue_circle = G_ONCE_INIT;
    strip_t strip = {frame,
                     (uint32_t)lane->channel,
                     lane->leds,
                     (uint32_t)strlen(lane->order),
                     lane->chipset->bits_per_channel,
                     g_once(&hue_circle, make_hue_circle, NULL)};
    unsigned shift = 16u - lane->chipset->bits_per_channel;
    uint32_t full = UINT16_MAX >> shift;
    wide_color_t mask = pack(full, full, full, strip.channels > 3 ? full : 0,
                             strip.channels > 4 ? full : 0, strip.channels > 5 ? full : 0);
    for (uint32_t led = 0; led < strip.leds; led++) {
        wide_color_t color = color_of(picture, &strip, led);
        uint64_t rgbw = color.rgbw >> shift & mask.rgbw;
        uint32_t more_whites = color.more_whites >> shift & mask.more_whites;
        pixels[led].led = led;
        memcpy(pixels[led].color.channel, &rgbw, sizeof rgbw);
        memcpy(pixels[led].color.channel + 4, &more_whites, sizeof more_whites);
    }
}

void picture_expect(const picture_t *picture, const ws_lane_t *lane, ws_pixel_t *pixels)
{
    if (picture->brightness == UINT8_MAX && !lane->chipset->reserves_ff)
        return;
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    ledsim_order_parse(lane->order, channel_of);
    unsigned shift = lane->chipset->bits_per_channel - 8u;
    for (uint32_t led = 0; led < lane->leds; led++) {
        uint16_t *channel = pixels[led].color.channel;
        for (unsigned i = 0; i < LEDSIM_MAX_CHANNELS; i++)
            channel[i] = (uint16_t)(channel[i] * (picture->brightness + 1u) / 256);
        if (lane->chipset->reserves_ff && channel[channel_of[0]] >> shift == 0xff)
            channel[channel_of[0]] ^= (uint16_t)(1u << shift);
    }
}
