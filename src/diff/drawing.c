/* Both waveforms round a difference. They share one scale, and are aligned where the stretch that
 * differs begins. A stretch of many bits is shortened and dashed. */
#include "page.h"

#include "report/html/parts.h"

#include <math.h>
#include <string.h>

/* In the drawing's own units. */
#define WIDTH 1000
#define HEIGHT 84
#define HIGH_Y 36
#define LOW_Y 66
#define LETTER_WIDTH 7

#define POINTS_BEFORE 8u
#define POINTS_AFTER 10u
#define LONGEST_DRAWN (3 * WAVE_US)

typedef struct {
    const excerpt_t *excerpt;
    double xs[EXCERPT_POINTS];
} trace_t;

static wave_time_t length_after(const excerpt_t *excerpt, unsigned point)
{
    return excerpt->points[point + 1] - excerpt->points[point];
}

static bool is_high_after(const excerpt_t *excerpt, unsigned point)
{
    return excerpt->starts_high != point % 2;
}

/* Sets both traces' xs, and gives the x at which they are aligned. */
static double place_points(trace_t traces[2])
{
    double before = 0;
    double after = 1;
    for (trace_t *trace = traces; trace < traces + 2; trace++) {
        const excerpt_t *excerpt = trace->excerpt;
        if (!excerpt->count)
            continue;
        for (unsigned i = 1; i < excerpt->count; i++)
            trace->xs[i] =
                trace->xs[i - 1] + (double)MIN(length_after(excerpt, i - 1), LONGEST_DRAWN);
        unsigned mark = excerpt->marked;
        before = fmax(before, trace->xs[mark] - trace->xs[mark - MIN(mark, POINTS_BEFORE)]);
        after =
            fmax(after, trace->xs[MIN(mark + POINTS_AFTER, excerpt->count - 1)] - trace->xs[mark]);
    }
    double scale = (WIDTH - 4) / (before + after);
    double origin = 2 + round(before * scale);
    for (trace_t *trace = traces; trace < traces + 2; trace++) {
        double at_mark = trace->xs[trace->excerpt->marked];
        for (unsigned i = 0; i < trace->excerpt->count; i++)
            trace->xs[i] = origin + round((trace->xs[i] - at_mark) * scale);
    }
    return origin;
}

/* Draws the stretches from `first` up to `end`. */
static void add_line(GString *out, const trace_t *trace, const char *class, unsigned first,
                     unsigned end)
{
    markup_add(out, "<path class=\"%s\" d=\"M%g ", class, trace->xs[first]);
    for (unsigned i = first; i < end; i++) {
        markup_add(out, i == first ? "%u" : "V%u",
                   is_high_after(trace->excerpt, i) ? HIGH_Y : LOW_Y);
        if (length_after(trace->excerpt, i) > LONGEST_DRAWN)
            markup_add(out, "H%gm5 0h4m5 0h4m5 0h4m5 0",
                       (trace->xs[i] + trace->xs[i + 1]) / 2 - 16);
        markup_add(out, "H%g", trace->xs[i + 1]);
    }
    markup_add(out, "\"/>");
}

/* Each stretch between two edges gets its length, where there is room. */
static void add_lengths(GString *out, const trace_t *trace)
{
    const excerpt_t *excerpt = trace->excerpt;
    double taken_to[2] = {0}; /* by the labels under the line, and by those over it */
    for (unsigned i = excerpt->has_start; i + 1 + excerpt->has_end < excerpt->count; i++) {
        wave_time_t length = length_after(excerpt, i);
        wave_shown_t label = wave_show_time(length);
        if (length <= LONGEST_DRAWN)
            g_snprintf(label.text, sizeof label.text, "%.0f", (double)length / WAVE_NS);
        double x = round((trace->xs[i] + trace->xs[i + 1]) / 2);
        double half = LETTER_WIDTH * (double)strlen(label.text) / 2 + 2;
        bool is_high = is_high_after(excerpt, i);
        if (x - half < taken_to[is_high] || x + half > WIDTH)
            continue;
        markup_add(out, "<text x=\"%g\" y=\"%u\">%s</text>", x, is_high ? HIGH_Y - 6 : LOW_Y + 15,
                   label.text);
        taken_to[is_high] = x + half;
    }
}

static char *time_words(ws_time_kind_t measure, wave_time_t time)
{
    if (measure == WS_TIME_PERIOD)
        return g_strconcat("from here, a bit takes ", wave_show_time(time).text, NULL);
    g_autofree char *name = g_ascii_strup(ws_time_name(measure), -1);
    return g_strconcat(measure == WS_TIME_RESET ? "reset" : name, " ", wave_show_time(time).text,
                       NULL);
}

static char *mark_words(const ws_difference_t *difference, unsigned side)
{
    int64_t value = difference->value[side];
    bool has_more = value > difference->value[!side];
    switch (difference->kind) {
    case WS_DIFF_TIMING:
        return time_words(difference->measure, value);
    case WS_DIFF_PIXEL:
        return g_strdup(value ? "a 1" : "a 0");
    case WS_DIFF_FRAME_LENGTH:
        return g_strdup(has_more ? "the frame goes on" : "the frame ends");
    case WS_DIFF_FRAME_COUNT:
        return g_strdup(has_more ? "another frame follows" : "no more frames");
    case WS_DIFF_NO_DATA:
        return g_strdup(value ? "data follows" : "no data");
    default:
        return g_strdup(value ? "high" : "low");
    }
}

/* A narrow window crops the drawing, and --at says which part to keep. */
static void add_trace(GString *out, const trace_t *trace, double at, const char *words)
{
    unsigned mark = trace->excerpt->marked;
    double left = trace->xs[mark];
    double right = fmax(trace->xs[mark + 1], left + 2);
    markup_add(
        out,
        "<div class=\"waveform\"><svg viewBox=\"0 0 %u %u\" style=\"--at:%g\" role=\"img\" "
        "aria-label=\"The line around the marked stretch: %s\">"
        "<path class=\"mark\" d=\"M%g 17H%gV%uH%gz\"/><path class=\"cursor\" d=\"M%g 0V%u\"/>",
        WIDTH, HEIGHT, at, words, left, right, HEIGHT, left, left, HEIGHT);
    add_line(out, trace, "trace", 0, trace->excerpt->count - 1);
    add_line(out, trace, "culprit", mark, mark + 1);
    add_lengths(out, trace);
    markup_add(
        out, "<text class=\"fail\" x=\"%g\" y=\"12\" text-anchor=\"start\">%s</text></svg></div>\n",
        left + 5, words);
}

static void add_caption(GString *out, const comparison_t *comparison, const compared_lane_t *lane,
                        size_t index, unsigned side)
{
    const excerpt_t *excerpt = &lane->excerpts[index][side];
    const ws_difference_t *difference = &lane->diff.differences[index];
    markup_add(out, "<div class=\"side\"><b>%s</b>: ", comparison->files[side].label);
    if (excerpt->count)
        markup_add(out, "<bdi>%s</bdi> at %s", lane->names[side],
                   ws_show_instant(excerpt->points[excerpt->marked]).text);
    else
        markup_add(out, "no such lane");
    if (difference->has_colors) {
        ledsim_chipset_t depth = {.bits_per_channel =
                                      (uint8_t)(lane->diff.led_bits / lane->diff.channels)};
        html_add_swatch(out, &(ws_result_t){.chipset = &depth, .channels = lane->diff.channels},
                        &difference->color[side]);
    }
    markup_add(out, "</div>\n");
}

void comparison_add_drawing(GString *out, const comparison_t *comparison, size_t lane,
                            size_t difference)
{
    const compared_lane_t *compared = &comparison->lanes[lane];
    const ws_difference_t *found = &compared->diff.differences[difference];
    /* Skew lies between lanes, so one lane cannot show it. */
    if (found->kind == WS_DIFF_SKEW)
        return;
    const excerpt_t *excerpts = compared->excerpts[difference];
    trace_t traces[2] = {{.excerpt = &excerpts[0]}, {.excerpt = &excerpts[1]}};
    double origin = place_points(traces);
    markup_add(out, "<figure class=\"both\">");
    for (unsigned side = 0; side < 2; side++) {
        add_caption(out, comparison, compared, difference, side);
        g_autofree char *words = mark_words(found, side);
        if (excerpts[side].count)
            add_trace(out, &traces[side], fmin(1.15 * origin / WIDTH, 1), words);
    }
    markup_add(out, "</figure>\n");
}
