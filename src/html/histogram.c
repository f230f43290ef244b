/* Counts are on a log scale, so that one bad pulse shows beside a million good ones. */
#include "parts.h"

#include "ws/width.h"

#include <math.h>

/* In the drawing's own units. */
#define WIDTH 500
#define LEFT 44
#define TOP 32
#define BASE 128
#define SLOT_WIDTH 6
#define SLOTS 75
#define BAR_WIDTH 5
#define LEAST_BAR 8
#define MOST_TICKS 7
#define SIGN_SLOTS 3 /* that one sign stands for */

typedef struct {
    double from_ns, to_ns;
    /* By verdict, so that a bar never hides a bad pulse among good ones. */
    uint64_t counts[WS_FAIL + 1][SLOTS];
    unsigned decades;
} chart_t;

static double x_of(const chart_t *chart, double ns)
{
    return LEFT + (ns - chart->from_ns) / (chart->to_ns - chart->from_ns) * (SLOTS * SLOT_WIDTH);
}

static double y_of(const chart_t *chart, double count)
{
    return BASE - LEAST_BAR - log10(count) / chart->decades * (BASE - LEAST_BAR - TOP);
}

/* The window and every pulse, with some room round them. */
static void choose_range(chart_t *chart, const ws_times_t *times)
{
    ledsim_window_t window = times->window;
    double from = window.min_ns ? window.min_ns : window.max_ns / 2.0;
    double to = window.max_ns ? window.max_ns : window.min_ns * 1.5;
    if (times->count) {
        from = fmin(from, (double)times->min / WAVE_NS);
        to = fmax(to, (double)times->max / WAVE_NS);
    }
    to = fmin(to, WS_HISTOGRAM_BINS);
    from = fmin(from, to);
    double room = fmax((to - from) / 6, 10);
    chart->from_ns = fmax(from - room, 0);
    chart->to_ns = to + room;
}

static void fill(chart_t *chart, const ws_result_t *lane, ws_time_kind_t kind)
{
    const ws_times_t *times = &lane->times[kind];
    unsigned first = kind == WS_TIME_T0H ? 0 : lane->first_one_bin;
    unsigned end = kind == WS_TIME_T0H ? lane->first_one_bin : WS_HISTOGRAM_BINS;
    uint64_t most = 10;
    for (unsigned bin = first; bin < end && times->count; bin++) {
        if (!lane->histogram[bin])
            continue;
        /* The extremes are known to the picosecond, and they are what decides. */
        wave_time_t width = bin * WAVE_NS;
        if (width - times->min <= WAVE_NS / 2)
            width = times->min;
        else if (times->max - width <= WAVE_NS / 2 || bin == WS_HISTOGRAM_BINS - 1)
            width = times->max;
        int slot = CLAMP((int)((x_of(chart, bin) - LEFT) / SLOT_WIDTH), 0, SLOTS - 1);
        uint64_t *count = &chart->counts[ws_width_verdict(lane, kind, width)][slot];
        *count += lane->histogram[bin];
        most = MAX(most, *count);
    }
    chart->decades = (unsigned)ceil(log10((double)most));
}

static void add_limit(GString *out, const chart_t *chart, const char *name, uint32_t ns)
{
    if (ns && ns <= chart->to_ns)
        markup_add(out,
                   "<path class=\"limit\" d=\"M%g 16V%u\"/>"
                   "<text class=\"pass\" x=\"%g\" y=\"11\" text-anchor=\"%s\">%s %u</text>",
                   x_of(chart, ns), BASE, x_of(chart, ns) + (name[1] == 'i' ? 14 : -14),
                   name[1] == 'i' ? "end" : "start", name, ns);
}

static void add_window(GString *out, const chart_t *chart, ledsim_window_t window)
{
    double left = x_of(chart, CLAMP(window.min_ns, chart->from_ns, chart->to_ns));
    double right = x_of(chart, window.max_ns ? fmin(window.max_ns, chart->to_ns) : chart->to_ns);
    markup_add(out, "<path class=\"window\" d=\"M%g 16H%gV%uH%gz\"/>", left, right, BASE, left);
    add_limit(out, chart, "min", window.min_ns);
    add_limit(out, chart, "max", window.max_ns);
}

static void add_axes(GString *out, const chart_t *chart)
{
    static const char *const counts[] = {"1",    "10", "100", "1k",   "10k",
                                         "100k", "1M", "10M", "100M", "1G"};
    static const unsigned steps_ns[] = {5, 10, 20, 50, 100, 200, 500, 1000};
    g_autoptr(GString) lines = g_string_new(NULL);
    markup_add(lines, "M%u %uH%u", LEFT, BASE, WIDTH);
    for (unsigned decade = 0;
         decade <= chart->decades && decade<G_N_ELEMENTS(counts); decade += chart->decades> 4 ? 2
                                                                                              : 1) {
        double y = y_of(chart, pow(10, decade));
        markup_add(lines, "M%u %gH%u", LEFT, y, WIDTH);
        markup_add(out, "<text x=\"%u\" y=\"%g\" text-anchor=\"end\">%s</text>", LEFT - 6, y + 4,
                   counts[decade]);
    }
    size_t step = 0;
    while (step + 1 < G_N_ELEMENTS(steps_ns) &&
           chart->to_ns - chart->from_ns > MOST_TICKS * steps_ns[step])
        step++;
    for (unsigned ns = 0; x_of(chart, ns) < WIDTH - 24; ns += steps_ns[step]) {
        if (ns < chart->from_ns)
            continue;
        markup_add(lines, "M%g %uv4", x_of(chart, ns), BASE);
        markup_add(out, "<text x=\"%g\" y=\"%u\">%u ns</text>", x_of(chart, ns), BASE + 17, ns);
    }
    markup_add(out, "<path class=\"axis\" d=\"%s\"/>", lines->str);
}

static void add_bars(GString *out, const chart_t *chart, ws_verdict_t verdict)
{
    g_autoptr(GString) bars = g_string_new(NULL);
    unsigned next_sign = 0;
    for (unsigned slot = 0; slot < SLOTS; slot++) {
        if (!chart->counts[verdict][slot])
            continue;
        unsigned x = LEFT + slot * SLOT_WIDTH;
        double y = round(y_of(chart, (double)chart->counts[verdict][slot]));
        markup_add(bars, "M%u %uV%gh%uV%uz", x, BASE, y, BAR_WIDTH, BASE);
        if (verdict != WS_PASS && slot >= next_sign) {
            markup_add(out, "<text class=\"%s\" x=\"%g\" y=\"%g\">%s</text>",
                       ws_verdict_name(verdict), x + BAR_WIDTH / 2.0, y - 4,
                       verdict == WS_FAIL ? "✕" : "?");
            next_sign = slot + SIGN_SLOTS;
        }
    }
    if (bars->len)
        markup_add(out, "<path class=\"bars %s\" d=\"%s\"/>", ws_verdict_name(verdict), bars->str);
}

static char *describe(const chart_t *chart, const ws_times_t *times)
{
    static const char *const words[] = {[WS_INCONCLUSIVE] = "unresolved", [WS_FAIL] = "outside"};
    GString *text = g_string_new(format_counted(times->count, "pulse").text);
    if (times->count)
        g_string_append_printf(text, ", mean %s", format_time(ws_mean(times)).text);
    for (ws_verdict_t verdict = WS_FAIL; verdict > WS_PASS; verdict--) {
        uint64_t count = 0;
        for (unsigned slot = 0; slot < SLOTS; slot++)
            count += chart->counts[verdict][slot];
        if (count)
            g_string_append_printf(text, ", %s %s", format_count(count).text, words[verdict]);
    }
    if (times->count && times->max > WS_HISTOGRAM_BINS * WAVE_NS)
        g_string_append(text, "; the last bar takes all from 5 us on");
    return g_string_free(text, false);
}

void html_add_histogram(GString *out, const ws_result_t *lane, ws_time_kind_t kind)
{
    const ws_times_t *times = &lane->times[kind];
    const char *name = kind == WS_TIME_T0H ? "T0H" : "T1H";
    chart_t chart = {0};
    choose_range(&chart, times);
    fill(&chart, lane, kind);
    g_autofree char *description = describe(&chart, times);
    markup_add(
        out,
        "<figure class=\"histogram\"><figcaption><b>%s</b> %s</figcaption>"
        "<svg viewBox=\"0 0 %u %u\" role=\"img\" aria-label=\"Histogram of %s. Allowed: %s\">",
        name, description, WIDTH, BASE + 22, name, format_window(times->window).text);
    add_window(out, &chart, times->window);
    add_axes(out, &chart);
    for (ws_verdict_t verdict = WS_PASS; verdict <= WS_FAIL; verdict++)
        add_bars(out, &chart, verdict);
    markup_add(out, "</svg></figure>\n");
}
