/* Decoded frames as rows of LEDs. */
#include "parts.h"

#include <math.h>

#define MOST_FRAMES 16u
#define USUAL_LEDS 1024u /* sixteen rows */

/* An LED's light is in proportion to its value, and a screen's is not. Whites add to each hue. */
static void add_screen_color(GString *out, const ws_result_t *lane, const ws_color_t *color)
{
    double full = (1u << lane->chipset->bits_per_channel) - 1;
    g_string_append_c(out, '#');
    for (unsigned hue = 0; hue < 3; hue++) {
        double light =
            fmin((color->channel[hue] + color->channel[3] + color->channel[4]) / full, 1);
        g_string_append_printf(out, "%02x", (unsigned)lround(255 * pow(light, 1 / 2.2)));
    }
}

static bool is_at(const ws_instance_t *instance, size_t frame, size_t led)
{
    const ws_place_t *place = &instance->place;
    return place->part == WS_IN_LED && place->frame == frame && place->led == led;
}

/* The first error that is first or worst at this LED, or NULL. */
static const ws_finding_t *error_at(const ws_result_t *lane, size_t frame, size_t led)
{
    for (size_t i = 0; i < lane->finding_count && lane->findings[i].is_error; i++) {
        const ws_finding_t *finding = &lane->findings[i];
        if (is_at(&finding->first, frame, led) || is_at(&finding->worst, frame, led))
            return finding;
    }
    return NULL;
}

static void add_frame(GString *out, const ws_result_t *lane, unsigned index, unsigned most_leds)
{
    const ws_frame_t *frame = &lane->sample[index];
    unsigned shown = (unsigned)MIN(frame->color_count, most_leds);
    markup_add(out, "<span>Frame %u</span><div role=\"img\" aria-label=\"%s\">", index,
               format_counted(frame->leds, "LED").text);
    for (unsigned led = 0; led < shown; led++) {
        const ws_finding_t *error = error_at(lane, index, led);
        g_string_append_printf(out, "<i title=\"%u: %s", led,
                               format_color(lane, &frame->colors[led]).text);
        if (error)
            markup_add(out, ", %s\" class=\"fail", ws_kind_name(error->kind));
        g_string_append(out, "\" style=\"background:");
        add_screen_color(out, lane, &frame->colors[led]);
        g_string_append(out, "\"></i>");
    }
    if (shown < frame->leds)
        markup_add(out, "&nbsp;and %s more", format_count(frame->leds - shown).text);
    else if (!shown)
        markup_add(out, "no whole LED");
    markup_add(out, "</div>\n");
}

/* The frame of the first error, if that was kept, and else 0. */
static unsigned frame_of_interest(const ws_result_t *lane)
{
    bool has_error = lane->finding_count && lane->findings[0].is_error;
    uint64_t frame = has_error ? lane->findings[0].first.place.frame : 0;
    return frame < lane->sample_count ? (unsigned)frame : 0;
}

void html_add_frames(GString *out, const ws_result_t *lane, unsigned most_leds)
{
    if (!lane->sample_count)
        return;
    size_t longest = 1;
    for (size_t i = 0; i < lane->sample_count; i++)
        longest = MAX(longest, lane->sample[i].color_count);
    /* Two frames show what changes, so they come before the whole of one. */
    unsigned leds = (unsigned)MIN(longest, most_leds / MIN(lane->sample_count, 2));
    unsigned count = (unsigned)MIN(MIN(lane->sample_count, MOST_FRAMES),
                                   MIN(most_leds, MAX(2 * leds, USUAL_LEDS)) / leds);
    unsigned first = MAX(frame_of_interest(lane) + 1, count) - count;

    markup_add(out, "<h3>Frames</h3><div class=\"strips\">\n");
    for (unsigned i = first; i < first + count; i++)
        add_frame(out, lane, i, leds);
    markup_add(out, "</div><small>");
    if (count < lane->frames)
        markup_add(out, "%u of %s; ledsim decode prints them all. ", count,
                   format_counted(lane->frames, "frame").text);
    markup_add(out, "Point at an LED for its index and value.%s</small>\n",
               lane->verdict == WS_FAIL ? " A square marks an error's first or worst place." : "");
}
