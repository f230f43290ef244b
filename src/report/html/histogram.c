/* Counts are on a log scale, so that one bad pulse shows beside a million good ones. */
#include "parts.h"

#include "ws/width.h"

#include <math.h>

/* In the drawing's own units. */
#define WIDTH 500
#define LEFT 44
#define TOP 34
#define BASE 118
#define SLOT_WIDTH 6
#define SLOTS 75
#define BAR_WIDTH 5
#define LEAST_BAR 8
#define HALF_LIMIT_LABEL 34
#define MOST_TICKS 7
#define SIGN_SLOTS 3 /* of the bars that one sign stands for, none is further from the next */

typedef struct {
    double from_ns, to_ns;
    bool overflows; /* the last slot takes all longer pulses */
    /* By verdict, so that a bar never hides a bad pulse among good ones. */
    uint64_t counts[WS_FAIL + 1][SLOTS];
    uint64_t totals[WS_FAIL + 1];
    unsigned decades;
} chart_t;

static double slots_to(const chart_t *chart, double ns)
{
    return (ns - chart->from_ns) / (chart->to_ns - chart->from_ns) * SLOTS;
}

static double x_of(const chart_t *chart, double ns)
{
    return LEFT + round(slots_to(chart, ns) * SLOT_WIDTH);
}

static double y_of(const chart_t *chart, double count)
{
    return round(BASE - LEAST_BAR - log10(count) / chart->decades * (BASE - LEAST_BAR - TOP));
}

/* The window and every pulse, with some room round them. A stuck line must not crush the rest. */
static void choose_range(chart_t *chart, const ws_times_t *times)
{
    ledsim_window_t window = times->window;
    double from = window.min_ns ? window.min_ns : window.max_ns / 2.0;
    double to = window.max_ns ? window.max_ns : window.min_ns * 1.5;
    if (times->count) {
        double longest = (double)times->max / WAVE_NS;
        from = fmin(from, (double)times->min / WAVE_NS);
        chart->overflows = longest >= WS_HISTOGRAM_BINS - 1;
        to = chart->overflows ? 1.5 * to : fmax(to, longest);
    }
    to = fmin(to, WS_HISTOGRAM_BINS);
    from = fmin(from, to);
    double room = fmax((to - from) / 6, 10);
    chart->from_ns = fmax(from - room, 0);
    chart->to_ns = to + room;
}

/* Widens the range a little, so that no slot lies across a limit. */
static void align_slots(chart_t *chart, ledsim_window_t window)
{
    double left = window.min_ns - 0.5;
    double right = window.max_ns + 0.5;
    double slots = floor(slots_to(chart, right) - slots_to(chart, left));
    if (!window.max_ns || slots < 1)
        return;
    double slot_ns = (right - left) / slots;
    chart->from_ns = left - ceil((left - chart->from_ns) / slot_ns) * slot_ns;
    chart->to_ns = chart->from_ns + SLOTS * slot_ns;
}

/* A bin is rounded to the nanosecond, which can carry it over a limit. The extremes are known to
 * the picosecond, and so is any whole number of samples. */
static wave_time_t width_in(const ws_result_t *lane, const ws_times_t *times, unsigned bin)
{
    wave_time_t width = bin * WAVE_NS;
    if (width - times->min <= WAVE_NS / 2)
        return times->min;
    if (times->max - width <= WAVE_NS / 2 || bin == WS_HISTOGRAM_BINS - 1)
        return times->max;
    wave_time_t sample = MAX(lane->resolution, 1);
    wave_time_t sampled = (width + sample / 2) / sample * sample;
    return ABS(sampled - width) <= WAVE_NS / 2 ? sampled : width;
}

static void fill(chart_t *chart, const ws_result_t *lane, ws_time_kind_t kind)
{
    const ws_times_t *times = &lane->times[kind];
    unsigned first = kind == WS_TIME_T0H ? 0 : lane->first_one_bin;
    unsigned end = kind == WS_TIME_T0H ? lane->first_one_bin : WS_HISTOGRAM_BINS;
    uint64_t most = 10;
    for (unsigned bin = first; bin < MIN(end, WS_HISTOGRAM_BINS) && times->count; bin++) {
        if (!ws_histogram_at(lane->histogram, bin))
            continue;
        ws_verdict_t verdict = ws_width_verdict(lane, kind, width_in(lane, times, bin));
        double slots = bin == WS_HISTOGRAM_BINS - 1 ? SLOTS : slots_to(chart, bin);
        int slot = (int)CLAMP(slots, 0, SLOTS - 1);
        chart->totals[verdict] += ws_histogram_at(lane->histogram, bin);
        chart->counts[verdict][slot] += ws_histogram_at(lane->histogram, bin);
        most = MAX(most, chart->counts[verdict][slot]);
    }
    chart->decades = (unsigned)ceil(log10((double)most));
}

static void add_limit(GString *out, double x, double label_x, const char *name, uint32_t ns)
{
    markup_add(out,
               "<path class=\"limit\" d=\"M%g 16V%u\"/><text class=\"pass\" x=\"%g\" y=\"11\">%s %u"
               "</text>",
               x, BASE, fmin(label_x, WIDTH - HALF_LIMIT_LABEL), name, ns);
}

static void add_window(GString *out, const chart_t *chart, ledsim_window_t window)
{
    double left = x_of(chart, CLAMP(window.min_ns, chart->from_ns, chart->to_ns));
    double right = x_of(chart, window.max_ns ? fmin(window.max_ns, chart->to_ns) : chart->to_ns);
    double middle = round((left + right) / 2);
    markup_add(out, "<path class=\"window\" d=\"M%g 16H%gV%uH%gz\"/>", left, right, BASE, left);
    if (window.min_ns && window.min_ns <= chart->to_ns)
        add_limit(out, left, fmin(left, middle - HALF_LIMIT_LABEL), "min", window.min_ns);
    if (window.max_ns && window.max_ns <= chart->to_ns)
        add_limit(out, right, fmax(right, middle + HALF_LIMIT_LABEL), "max", window.max_ns);
}

static void add_count_axis(GString *out, GString *lines, const chart_t *chart)
{
    static const char *const counts[] = {"1",    "10", "100", "1k",   "10k",
                                         "100k", "1M", "10M", "100M", "1G"};
    unsigned last = MIN(chart->decades, (unsigned)G_N_ELEMENTS(counts) - 1);
    unsigned step = last > 4 ? 2 : 1;
    for (unsigned decade = 0; decade <= last; decade += step) {
        double y = y_of(chart, pow(10, decade));
        markup_add(lines, "M%u %gH%u", LEFT, y, WIDTH);
        markup_add(out, "<text x=\"%u\" y=\"%g\" text-anchor=\"end\">%s</text>", LEFT - 6, y + 4,
                   counts[decade]);
    }
}

static void add_time_axis(GString *out, GString *lines, const chart_t *chart)
{
    static const unsigned steps_ns[] = {5, 10, 20, 50, 100, 200, 500, 1000};
    size_t step = 0;
    while (step + 1 < G_N_ELEMENTS(steps_ns) &&
           chart->to_ns - chart->from_ns > MOST_TICKS * steps_ns[step])
        step++;
    markup_add(lines, "M%u %uH%u", LEFT, BASE, WIDTH);
    double end = WIDTH - (chart->overflows ? 76 : 28);
    for (unsigned ns = 0; x_of(chart, ns) < end; ns += steps_ns[step]) {
        if (ns < chart->from_ns)
            continue;
        markup_add(lines, "M%g %uv4", x_of(chart, ns), BASE);
        markup_add(out, "<text x=\"%g\" y=\"%u\">%u ns</text>", x_of(chart, ns), BASE + 17, ns);
    }
    if (chart->overflows)
        markup_add(out, "<text x=\"%u\" y=\"%u\" text-anchor=\"end\">longer</text>", WIDTH,
                   BASE + 17);
}

static void add_bars(GString *out, const chart_t *chart, ws_verdict_t verdict)
{
    markup_add(out, "<path class=\"bars %s\" d=\"", ws_verdict_name(verdict));
    for (unsigned slot = 0; slot < SLOTS; slot++) {
        if (chart->counts[verdict][slot])
            markup_add(out, "M%u %uV%gh%uV%uz", LEFT + slot * SLOT_WIDTH, BASE,
                       y_of(chart, (double)chart->counts[verdict][slot]), BAR_WIDTH, BASE);
    }
    markup_add(out, "\"/>");
}

/* One over each group of bars. */
static void add_signs(GString *out, const chart_t *chart, ws_verdict_t verdict)
{
    const uint64_t *counts = chart->counts[verdict];
    for (unsigned first = 0; first < SLOTS; first++) {
        if (!counts[first])
            continue;
        unsigned last = first;
        uint64_t most = 0;
        for (unsigned slot = first; slot < MIN(last + SIGN_SLOTS + 1, SLOTS); slot++) {
            last = counts[slot] ? slot : last;
            most = MAX(most, counts[slot]);
        }
        markup_add(out, "<text class=\"%s\" x=\"%g\" y=\"%g\">%s</text>", ws_verdict_name(verdict),
                   LEFT + ((first + last) * SLOT_WIDTH + BAR_WIDTH) / 2.0,
                   y_of(chart, (double)most) - 4, html_sign(verdict));
        first = last;
    }
}

static void add_caption(GString *out, const chart_t *chart, const ws_times_t *times,
                        const char *name)
{
    static const char *const words[] = {[WS_INCONCLUSIVE] = "unresolved", [WS_FAIL] = "outside"};
    markup_add(out, "<figcaption><b>%s</b> %s", name, ws_show_counted(times->count, "pulse").text);
    if (times->count)
        markup_add(out, ", mean %s", wave_show_time(ws_mean(times)).text);
    for (ws_verdict_t verdict = WS_FAIL; verdict > WS_PASS; verdict--) {
        if (chart->totals[verdict])
            markup_add(out, " <span class=\"badge %s\">%s %s %s</span>", ws_verdict_name(verdict),
                       html_sign(verdict), wave_show_count(chart->totals[verdict]).text,
                       words[verdict]);
    }
    markup_add(out, "</figcaption>");
}

static void add_histogram(GString *out, chart_t *chart, const ws_result_t *lane,
                          ws_time_kind_t kind)
{
    const ws_times_t *times = &lane->times[kind];
    const char *name = kind == WS_TIME_T0H ? "T0H" : "T1H";
    choose_range(chart, times);
    align_slots(chart, times->window);
    fill(chart, lane, kind);
    markup_add(out, "<figure class=\"histogram\">");
    add_caption(out, chart, times, name);
    markup_add(out,
               "<svg viewBox=\"0 0 %u %u\" role=\"img\" aria-label=\"Histogram of %s. Allowed: "
               "%s\">",
               WIDTH, BASE + 22, name, ws_show_window(times->window).text);
    add_window(out, chart, times->window);
    g_autoptr(GString) lines = g_string_new(NULL);
    add_count_axis(out, lines, chart);
    add_time_axis(out, lines, chart);
    markup_add(out, "<path class=\"axis\" d=\"%s\"/>", lines->str);
    for (ws_verdict_t verdict = WS_PASS; verdict <= WS_FAIL; verdict++) {
        if (chart->totals[verdict])
            add_bars(out, chart, verdict);
        if (verdict != WS_PASS)
            add_signs(out, chart, verdict);
    }
    markup_add(out, "</svg></figure>\n");
}

void html_add_histograms(GString *out, const ws_result_t *lane)
{
    chart_t zeros = {0};
    chart_t ones = {0};
    markup_add(out, "<h3>%s</h3><div class=\"pair\">\n",
               lane->chipset->idles_high ? "Pulse widths (this part's pulses are lows)"
                                         : "High times");
    add_histogram(out, &zeros, lane, WS_TIME_T0H);
    add_histogram(out, &ones, lane, WS_TIME_T1H);
    markup_add(out, "</div><small>The band is the datasheet's window; counts are on a log scale.");
    if (zeros.totals[WS_FAIL] || ones.totals[WS_FAIL])
        markup_add(out, " Hatched bars (✕) are outside it.");
    if (zeros.totals[WS_INCONCLUSIVE] || ones.totals[WS_INCONCLUSIVE])
        markup_add(out, " Hollow bars (?) may be on either side of a limit, as a sample is %s.",
                   wave_show_time(lane->resolution).text);
    markup_add(out, "</small>\n");
}
