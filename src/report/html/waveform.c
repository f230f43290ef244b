/* The line around a finding. It is to scale, but a stretch of many bits is shortened and dashed. */
#include "parts.h"

#include <math.h>
#include <string.h>

/* In the drawing's own units. */
#define WIDTH 1000
#define LEFT 38
#define HIGH_Y 42
#define LOW_Y 76
#define SPAN_Y 21
#define LETTER_WIDTH 7

#define EDGES_EACH_SIDE 9u
#define LONGEST_DRAWN (3 * WAVE_US)
#define LEAD (400 * WAVE_NS)
#define MOST_POINTS (WS_EXCERPT_EDGES + 2)

/* The drawing's two ends, and the edges between them. */
typedef struct {
    unsigned count;
    wave_time_t times[MOST_POINTS];
    double xs[MOST_POINTS];
    bool starts_high;
    wave_time_t mark_from, mark_to;
} strip_t;

static bool is_high_after(const strip_t *strip, unsigned point)
{
    return strip->starts_high != point % 2;
}

static unsigned y_after(const strip_t *strip, unsigned point)
{
    return is_high_after(strip, point) ? HIGH_Y : LOW_Y;
}

static wave_time_t length_after(const strip_t *strip, unsigned point)
{
    return strip->times[point + 1] - strip->times[point];
}

/* A finding that measures no time marks the pulse at its place. */
static void choose_edges(strip_t *strip, const ws_instance_t *instance)
{
    const ws_excerpt_t *excerpt = instance->excerpt;
    const wave_time_t *edges = excerpt->edges;
    unsigned at = 0;
    while (at < excerpt->count && edges[at] <= instance->time)
        at++;
    strip->mark_from = instance->time;
    wave_time_t next_edge = at < excerpt->count ? edges[at] : instance->time + LEAD;
    strip->mark_to = instance->value ? instance->time + instance->value : next_edge;
    unsigned first = at - MIN(at, EDGES_EACH_SIDE);
    unsigned end = MIN(excerpt->count, at + EDGES_EACH_SIDE);
    strip->starts_high = excerpt->starts_high != first % 2;
    strip->times[strip->count++] = MIN(edges[first] - LEAD, strip->mark_from);
    if (first)
        strip->times[0] = MAX(strip->times[0], edges[first - 1]);
    for (unsigned i = first; i < end; i++)
        strip->times[strip->count++] = edges[i];
    wave_time_t last = MAX(edges[end - 1] + LEAD, strip->mark_to);
    strip->times[strip->count++] = end < excerpt->count ? MIN(last, edges[end]) : last;
}

static void place_edges(strip_t *strip)
{
    for (unsigned i = 1; i < strip->count; i++)
        strip->xs[i] = strip->xs[i - 1] + (double)MIN(length_after(strip, i - 1), LONGEST_DRAWN);
    double scale = (WIDTH - LEFT) / fmax(strip->xs[strip->count - 1], 1);
    for (unsigned i = 0; i < strip->count; i++)
        strip->xs[i] = LEFT + round(strip->xs[i] * scale);
}

static double x_of(const strip_t *strip, wave_time_t time)
{
    unsigned i = 0;
    while (i + 2 < strip->count && strip->times[i + 1] <= time)
        i++;
    double part = (double)(time - strip->times[i]) / (double)MAX(length_after(strip, i), 1);
    return strip->xs[i] + fmin(part, 1) * (strip->xs[i + 1] - strip->xs[i]);
}

/* The whole line, or only the stretches that are marked. */
static void add_line(GString *out, const strip_t *strip, bool only_marked)
{
    markup_add(out, "<path class=\"%s\" d=\"", only_marked ? "culprit" : "trace");
    bool has_begun = false;
    for (unsigned i = 0; i + 1 < strip->count; i++) {
        if (only_marked &&
            (strip->times[i + 1] <= strip->mark_from || strip->times[i] >= strip->mark_to))
            continue;
        if (has_begun)
            markup_add(out, "V%u", y_after(strip, i));
        else
            markup_add(out, "M%g %u", strip->xs[i], y_after(strip, i));
        has_begun = true;
        if (length_after(strip, i) > LONGEST_DRAWN)
            markup_add(out, "H%gm5 0h4m5 0h4m5 0h4m5 0",
                       (strip->xs[i] + strip->xs[i + 1]) / 2 - 16);
        markup_add(out, "H%g", strip->xs[i + 1]);
    }
    markup_add(out, "\"/>");
}

/* Where there is room, each whole stretch gets its length, and each pulse its bit. */
static void add_labels(GString *out, const strip_t *strip, const ws_result_t *lane)
{
    markup_add(out, "<text x=\"16\" y=\"%u\">high</text><text x=\"16\" y=\"%u\">low</text>",
               HIGH_Y + 4, LOW_Y + 4);
    double taken_to[2] = {0}; /* by the labels under the line, and by those over it */
    for (unsigned i = 1; i + 2 < strip->count; i++) {
        wave_time_t length = length_after(strip, i);
        double room = strip->xs[i + 1] - strip->xs[i];
        double x = round(strip->xs[i] + room / 2);
        unsigned ns = (unsigned)((MIN(length, WAVE_MS) + WAVE_NS / 2) / WAVE_NS);
        unsigned y = is_high_after(strip, i) ? HIGH_Y - 7 : LOW_Y + 17;
        wave_shown_t label = wave_show_time(length);
        if (length <= LONGEST_DRAWN)
            g_snprintf(label.text, sizeof label.text, "%u", ns);
        double half = LETTER_WIDTH * (double)strlen(label.text) / 2 + 2;
        double *taken = &taken_to[is_high_after(strip, i)];
        if (x - half >= *taken && x + half <= WIDTH) {
            markup_add(out, "<text x=\"%g\" y=\"%u\">%s</text>", x, y, label.text);
            *taken = x + half;
        }
        if (is_high_after(strip, i) != lane->chipset->idles_high && length <= LONGEST_DRAWN &&
            room >= 1.5 * LETTER_WIDTH)
            markup_add(out, "<text x=\"%g\" y=\"%u\">%u</text>", x, (HIGH_Y + LOW_Y) / 2 + 5,
                       ns >= lane->first_one_bin);
    }
}

static char *mark_words(const ws_result_t *lane, const ws_finding_t *finding,
                        const ws_instance_t *instance)
{
    bool ends_frame =
        finding->kind == WS_PARTIAL_PIXEL || finding->kind == WS_FRAME_LENGTH || instance->missing;
    if (ends_frame)
        return g_strdup("the frame ends here");
    if (finding->kind == WS_PIXEL && !instance->surplus)
        return g_strdup("first wrong bit");
    if (!instance->value)
        return g_strdup(ws_kind_name(finding->kind));
    for (ws_time_kind_t kind = 0; kind < WS_TIME_RESET; kind++) {
        if (g_str_equal(ws_time_name(kind), ws_kind_name(finding->kind)))
            return g_strdup_printf("%s, allowed %s", wave_show_time(instance->value).text,
                                   ws_show_window(lane->times[kind].window).text);
    }
    return g_strdup_printf("%s, %s", ws_kind_name(finding->kind),
                           wave_show_time(instance->value).text);
}

void html_add_waveform(GString *out, const ws_result_t *lane, const ws_finding_t *finding,
                       const ws_instance_t *instance, const char *label)
{
    if (!instance->excerpt || !instance->excerpt->count)
        return;
    strip_t strip = {0};
    choose_edges(&strip, instance);
    place_edges(&strip);
    double left = x_of(&strip, strip.mark_from);
    double right = fmax(x_of(&strip, strip.mark_to), left + 2);
    g_autofree char *place = ws_place_words(instance);
    g_autofree char *words = mark_words(lane, finding, instance);
    double half_words = (LETTER_WIDTH + 1) * (double)strlen(words) / 2;
    double words_x = CLAMP((left + right) / 2, half_words, WIDTH - half_words);
    /* A narrow window crops the drawing, and --at says which part to keep. */
    markup_add(out,
               "<figure class=\"waveform\"><svg viewBox=\"0 0 %u %u\" style=\"--at:%g\" "
               "role=\"img\" aria-label=\"The line around the marked stretch: %s\">"
               "<path class=\"mark\" d=\"M%g %uH%gV%uH%gz\"/>",
               WIDTH, LOW_Y + 24, (words_x - half_words) / (WIDTH - 2 * half_words), words, left,
               SPAN_Y, right, LOW_Y + 22, left);
    add_line(out, &strip, false);
    add_line(out, &strip, true);
    add_labels(out, &strip, lane);
    markup_add(out,
               "<path class=\"span\" d=\"M%g %uv-6H%gv6\"/><text class=\"%s\" x=\"%g\" y=\"12\">%s"
               "</text></svg><figcaption>%s in %s. Widths are in ns.</figcaption></figure>\n",
               left, SPAN_Y + 4, right, html_tone(finding->is_error), words_x, words, label, place);
}
