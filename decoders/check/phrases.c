#include "ws/phrases.h"

#include <inttypes.h>
#include <string.h>

ws_phrase_t ws_show_counted(uint64_t count, const char *noun)
{
    ws_phrase_t result;
    g_snprintf(result.text, sizeof result.text, "%s %s%s", wave_show_count(count).text, noun,
               count == 1 ? "" : "s");
    return result;
}

ws_phrase_t ws_show_share(uint64_t count, uint64_t total, const char *noun)
{
    ws_phrase_t result = ws_show_counted(total, noun);
    if (count != total)
        g_snprintf(result.text, sizeof result.text, "%s of %s", wave_show_count(count).text,
                   ws_show_counted(total, noun).text);
    else if (total == 2)
        g_snprintf(result.text, sizeof result.text, "both %ss", noun);
    else if (total > 2)
        g_snprintf(result.text, sizeof result.text, "all %s", ws_show_counted(total, noun).text);
    return result;
}

ws_phrase_t ws_show_length(const ws_result_t *lane, uint64_t bits)
{
    ws_phrase_t leds = ws_show_counted(bits / lane->led_bits, "LED");
    ws_phrase_t result = leds;
    if (bits % lane->led_bits)
        g_snprintf(result.text, sizeof result.text, "%s and %s", leds.text,
                   ws_show_counted(bits % lane->led_bits, "bit").text);
    return result;
}

wave_shown_t ws_show_window_briefly(ledsim_window_t window)
{
    wave_shown_t result = {"-"};
    if (window.min_ns && window.max_ns)
        g_snprintf(result.text, sizeof result.text, "%u-%u", window.min_ns, window.max_ns);
    else if (window.min_ns)
        g_snprintf(result.text, sizeof result.text, ">=%u", window.min_ns);
    else if (window.max_ns)
        g_snprintf(result.text, sizeof result.text, "<=%u", window.max_ns);
    return result;
}

wave_shown_t ws_show_window(ledsim_window_t window)
{
    wave_shown_t result;
    if (window.min_ns && window.max_ns)
        g_snprintf(result.text, sizeof result.text, "%u to %u ns", window.min_ns, window.max_ns);
    else if (window.min_ns)
        g_snprintf(result.text, sizeof result.text, "at least %u ns", window.min_ns);
    else if (window.max_ns)
        g_snprintf(result.text, sizeof result.text, "at most %u ns", window.max_ns);
    else
        g_strlcpy(result.text, "any time", sizeof result.text);
    return result;
}

wave_shown_t ws_show_instant(wave_time_t time)
{
    if (ABS(time) < WAVE_MS)
        return wave_show_time(time);
    bool in_seconds = ABS(time) >= WAVE_S;
    char digits[24];
    g_snprintf(digits, sizeof digits, "%.*f", in_seconds ? 9 : 6,
               (double)time / (double)(in_seconds ? WAVE_S : WAVE_MS));
    int length = (int)strlen(digits);
    while (digits[length - 1] == '0')
        length--;
    length -= digits[length - 1] == '.';
    wave_shown_t result;
    g_snprintf(result.text, sizeof result.text, "%.*s %s", length, digits, in_seconds ? "s" : "ms");
    return result;
}

wave_shown_t ws_show_color(const ws_result_t *lane, const ws_color_t *color)
{
    wave_shown_t result = {"#"};
    char *out = result.text + 1;
    for (unsigned i = 0; i < lane->channels; i++) {
        for (unsigned shift = lane->chipset->bits_per_channel; shift > 0; shift -= 4)
            *out++ = "0123456789abcdef"[color->channel[i] >> (shift - 4) & 15];
    }
    return result;
}

const char *ws_pulse_level(const ws_result_t *lane)
{
    return lane->chipset->idles_high ? "low" : "high";
}

const char *ws_idle_level(const ws_result_t *lane)
{
    return lane->chipset->idles_high ? "high" : "low";
}

char *ws_place_words(const ws_instance_t *instance)
{
    const ws_place_t *place = &instance->place;
    g_autofree char *bit = NULL;
    if (place->region == WS_IN_CUT_LED)
        bit = g_strdup("in the cut LED before LED 0");
    else if (ws_region_name(place->region))
        bit = g_strdup_printf("bit %u of the %s", place->bit, ws_region_name(place->region));
    else
        bit = g_strdup_printf("LED %" PRIu64 ", bit %u", place->led, place->bit);
    return g_strdup_printf("frame %" PRIu64 ", %s, at %s", place->frame, bit,
                           ws_show_instant(instance->time).text);
}

char *ws_join_names(const GPtrArray *names, unsigned limit)
{
    GString *text = g_string_new(NULL);
    guint shown = names->len > limit + 1 ? limit : names->len;
    for (guint i = 0; i < shown; i++) {
        if (i)
            g_string_append(text, i + 1 == names->len ? " and " : ", ");
        g_string_append(text, names->pdata[i]);
    }
    if (shown < names->len)
        g_string_append_printf(text, " and %u more", names->len - shown);
    return g_string_free(text, FALSE);
}

char *ws_shell_word(const char *text)
{
    static const char plain[] = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-.,:/+";
    return *text && !text[strspn(text, plain)] ? g_strdup(text) : g_shell_quote(text);
}
