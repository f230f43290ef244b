#include "file.h"

#include <string.h>

#define WIDEN 257u /* 0xab becomes 0xabab */
#define RGB16_DIGITS 12u

static const char *hex_digits_of(const char *text)
{
    if (*text == '#')
        return text + 1;
    if (g_ascii_strncasecmp(text, "0x", 2) == 0)
        return text + 2;
    /* A spreadsheet takes 00112233 for a number, and saves it as 112233. */
    return text[strspn(text, "0123456789")] ? text : "";
}

bool pixel_color_parse(const char *text, pixel_color_t *color)
{
    const char *digits = hex_digits_of(text);
    size_t length = strspn(digits, "0123456789abcdefABCDEF");
    size_t channel_digits = length >= RGB16_DIGITS ? 4 : 2;
    size_t count = length / channel_digits;
    if (digits[length] || length % channel_digits || count < 3 || count > LEDSIM_MAX_CHANNELS)
        return false;
    *color =
        (pixel_color_t){.channel_count = (uint8_t)count, .bits = (uint8_t)(4 * channel_digits)};
    for (size_t i = 0; i < length; i++) {
        uint16_t *channel = &color->channel[i / channel_digits];
        *channel = (uint16_t)(*channel << 4 | g_ascii_xdigit_value(digits[i]));
    }
    return true;
}

pixel_color_t pixel_color_read_for(pixel_color_t written, unsigned channel_count, unsigned bits)
{
    if (written.channel_count != 3 || written.bits != 16 || channel_count != 6 || bits != 8)
        return written;
    pixel_color_t color = {.channel_count = 6, .bits = 8};
    for (unsigned i = 0; i < color.channel_count; i++)
        color.channel[i] = (uint8_t)(written.channel[i / 2] >> (i % 2 ? 0 : 8));
    return color;
}

bool pixel_color_fit(pixel_color_t written, unsigned channel_count, unsigned bits,
                     pixel_color_t *fitted)
{
    pixel_color_t color = pixel_color_read_for(written, channel_count, bits);
    *fitted = (pixel_color_t){.channel_count = (uint8_t)channel_count, .bits = (uint8_t)bits};
    bool is_exact = true;
    for (unsigned i = 0; i < color.channel_count; i++) {
        unsigned wide = color.channel[i] * (color.bits == 8 ? WIDEN : 1);
        if (i < channel_count)
            fitted->channel[i] = (uint16_t)(bits == 8 ? wide / WIDEN : wide);
        if ((i >= channel_count && wide) || (bits == 8 && wide % WIDEN))
            is_exact = false;
    }
    return is_exact;
}
