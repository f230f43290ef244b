/* Decoded frames as rows of LEDs. A run of like frames is one row. */
#include "parts.h"
#include "report/screen_color.h"

#include <string.h>

#define MOST_ROWS 12u
#define USUAL_LEDS 1024u
#define LINE_LEDS 64u /* as the style sheet wraps them */

typedef struct {
    unsigned first_frame, last_frame;
} row_t;

/* What is drawn: some rows, and the same LEDs of each. */
typedef struct {
    row_t rows[WS_SAMPLE_FRAMES];
    unsigned row_count;
    unsigned first_row, shown_rows;
    unsigned first_led, shown_leds;
} view_t;

static void add_screen_color(GString *out, const ws_result_t *lane, const ws_color_t *color)
{
    screen_color_t screen = screen_color_of(color, lane->chipset->bits_per_channel);
    g_string_append_printf(out, "style=color:#%02x%02x%02x", screen.hue[0], screen.hue[1],
                           screen.hue[2]);
}

void html_add_swatch(GString *out, const ws_result_t *lane, const ws_color_t *color)
{
    markup_add(out, "<i ");
    add_screen_color(out, lane, color);
    markup_add(out, "></i> %s", ws_show_color(lane, color).text);
}

static bool is_in(const ws_instance_t *instance, size_t frame)
{
    return instance->place.region == WS_IN_LED && instance->place.frame == frame;
}

/* The first error that is first or worst in this frame, and at this LED unless that is NULL. */
static const ws_finding_t *error_at(const ws_result_t *lane, size_t frame, const unsigned *led)
{
    for (size_t i = 0; i < lane->finding_count && lane->findings[i].is_error; i++) {
        const ws_finding_t *finding = &lane->findings[i];
        if ((is_in(&finding->first, frame) && (!led || finding->first.place.led == *led)) ||
            (is_in(&finding->worst, frame) && (!led || finding->worst.place.led == *led)))
            return finding;
    }
    return NULL;
}

/* Only a frame that was kept whole is known to. One with a mark keeps its own row. */
static bool repeats_last(const ws_result_t *lane, unsigned index)
{
    const ws_frame_t *frame = &lane->sample[index];
    const ws_frame_t *last = frame - 1;
    return frame->leds && frame->leds == last->leds && frame->leds == frame->color_count &&
           memcmp(frame->colors, last->colors, frame->color_count * sizeof(ws_color_t)) == 0 &&
           !error_at(lane, index, NULL) && !error_at(lane, index - 1, NULL);
}

/* The view takes in the first error, if its frame was kept. */
static void choose_view(view_t *view, const ws_result_t *lane, unsigned most_leds)
{
    ws_place_t focus = {0};
    if (lane->verdict == WS_FAIL && lane->findings[0].first.place.frame < lane->sample_count)
        focus = lane->findings[0].first.place;
    unsigned longest = 1;
    unsigned rows_to_focus = 0;
    for (unsigned i = 0; i < lane->sample_count; i++) {
        longest = MAX(longest, (unsigned)lane->sample[i].color_count);
        if (!i || !repeats_last(lane, i))
            view->rows[view->row_count++].first_frame = i;
        view->rows[view->row_count - 1].last_frame = i;
        if (i == focus.frame)
            rows_to_focus = view->row_count;
    }
    /* Two frames show what changes, so they come before the whole of one. */
    unsigned leds = view->row_count > 1 ? most_leds / 2 : most_leds;
    if (leds < longest && leds > LINE_LEDS)
        leds -= leds % LINE_LEDS;
    leds = CLAMP(leds, 1, longest);
    view->shown_leds = leds;
    view->first_led = focus.led < longest ? (unsigned)focus.led / leds * leds : 0;
    view->shown_rows =
        MIN(MIN(view->row_count, MOST_ROWS), MIN(most_leds, MAX(2 * leds, USUAL_LEDS)) / leds);
    view->first_row = MAX(rows_to_focus, view->shown_rows) - view->shown_rows;
}

/* Returns whether it is marked. */
static bool add_led(GString *out, const ws_result_t *lane, unsigned frame, unsigned led)
{
    const ws_color_t *color = &lane->sample[frame].colors[led];
    const ws_finding_t *error = error_at(lane, frame, &led);
    g_string_append_printf(out, "<i title=\"%u: %s", led, ws_show_color(lane, color).text);
    if (error)
        markup_add(out, ", %s\" class=\"fail", ws_kind_name(error->kind));
    g_string_append(out, "\" ");
    add_screen_color(out, lane, color);
    g_string_append(out, "></i>");
    return error;
}

/* Returns whether an LED is marked. */
static bool add_row(GString *out, const ws_result_t *lane, const view_t *view, row_t row)
{
    const ws_frame_t *frame = &lane->sample[row.first_frame];
    unsigned end = MIN((unsigned)frame->color_count, view->first_led + view->shown_leds);
    unsigned first = MIN(view->first_led, end);
    if (row.first_frame == row.last_frame)
        markup_add(out, "<span>Frame %u</span>", row.first_frame);
    else
        markup_add(out, "<span>Frames %u–%u</span>", row.first_frame, row.last_frame);
    markup_add(out, "<div>");
    bool has_mark = false;
    for (unsigned led = first; led < end; led++)
        has_mark |= add_led(out, lane, row.first_frame, led);
    if (first < end && end - first < frame->leds)
        markup_add(out, "<span>LEDs %u–%u of %s</span>", first, end - 1,
                   wave_show_count(frame->leds).text);
    else if (first == end)
        markup_add(out, "<span>%s</span>", ws_show_counted(frame->leds, "whole LED").text);
    markup_add(out, "</div>\n");
    return has_mark;
}

void html_add_frames(GString *out, const ws_result_t *lane, unsigned most_leds)
{
    if (!lane->sample_count)
        return;
    view_t view = {0};
    choose_view(&view, lane, most_leds);
    const row_t *rows = view.rows + view.first_row;
    markup_add(out, "<h3>Frames</h3><div class=\"strips\">\n");
    bool has_mark = false;
    for (unsigned i = 0; i < view.shown_rows; i++)
        has_mark |= add_row(out, lane, &view, rows[i]);
    markup_add(out, "</div><small>%s",
               has_mark ? "A square is an error's first or worst place. " : "");
    unsigned frames = rows[view.shown_rows - 1].last_frame + 1 - rows[0].first_frame;
    if (frames < lane->frames)
        markup_add(out, "%u of %s; <code>ledsim decode</code> prints them all. ", frames,
                   ws_show_counted(lane->frames, "frame").text);
    markup_add(out,
               "<span class=\"hint\">Point at an LED for its index and value.</span></small>\n");
}
