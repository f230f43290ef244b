/* The table of lanes, and each lane's table of times. A narrow window leaves out "extra" cells. */
#include "parts.h"

#include "ws/width.h"

#include <math.h>
#include <string.h>

/* A gauge's window is its middle half. */
#define GAUGE_WIDTH 64
#define GAUGE_LEFT 16
#define GAUGE_WINDOW 32
#define LEAST_BAR 4

/* "250 – 550 ns" */
static void add_span(GString *out, wave_time_t from, wave_time_t to)
{
    wave_shown_t first = wave_show_time(from);
    wave_shown_t last = wave_show_time(to);
    if (!g_str_equal(first.text, last.text)) {
        char *unit = strrchr(first.text, ' ');
        if (unit && g_str_has_suffix(last.text, unit))
            *unit = '\0';
        markup_add(out, "%s – ", first.text);
    }
    markup_add(out, "%s", last.text);
}

static void add_window(GString *out, ledsim_window_t window)
{
    if (window.min_ns && window.max_ns)
        add_span(out, window.min_ns * WAVE_NS, window.max_ns * WAVE_NS);
    else if (window.min_ns || window.max_ns)
        markup_add(out, "%s %s", window.min_ns ? "≥" : "≤",
                   wave_show_time(MAX(window.min_ns, window.max_ns) * WAVE_NS).text);
    else
        markup_add(out, "any");
}

static ws_verdict_t times_verdict(const ws_result_t *lane, ws_time_kind_t kind)
{
    const ws_times_t *times = &lane->times[kind];
    if (!times->count || kind == WS_TIME_RESET)
        return WS_PASS;
    return MAX(ws_width_verdict(lane, kind, times->min), ws_width_verdict(lane, kind, times->max));
}

static double gauge_x(ledsim_window_t window, wave_time_t time)
{
    double width_ns = MAX(window.max_ns ? window.max_ns - window.min_ns : window.min_ns, 1);
    double x = GAUGE_LEFT + ((double)time / WAVE_NS - window.min_ns) / width_ns * GAUGE_WINDOW;
    return CLAMP(round(x), LEAST_BAR, GAUGE_WIDTH - LEAST_BAR);
}

static void add_gauge(GString *out, const ws_times_t *times, ws_verdict_t verdict)
{
    double left = gauge_x(times->window, times->min);
    double right = gauge_x(times->window, times->max);
    double widening = fmax(LEAST_BAR - (right - left), 0) / 2;
    markup_add(out,
               "<svg class=\"gauge\" viewBox=\"0 0 %u 14\" aria-hidden=\"true\">"
               "<path class=\"window\" d=\"M%u 0H%uV14H%uz\"/>"
               "<path class=\"%s\" d=\"M%g 7H%g\"/></svg>",
               GAUGE_WIDTH, GAUGE_LEFT,
               times->window.max_ns ? GAUGE_LEFT + GAUGE_WINDOW : GAUGE_WIDTH, GAUGE_LEFT,
               ws_verdict_name(verdict), left - widening, right + widening);
}

static wave_time_t whole_ns(wave_time_t time)
{
    return (time + WAVE_NS / 2) / WAVE_NS * WAVE_NS;
}

static void add_high_time(GString *out, const ws_result_t *lane, ws_time_kind_t kind)
{
    const ws_times_t *times = &lane->times[kind];
    markup_add(out, "<td class=\"extra\">");
    if (!times->count)
        return;
    add_gauge(out, times, times_verdict(lane, kind));
    add_span(out, whole_ns(times->min), whole_ns(times->max));
}

static void add_margin(GString *out, bool is_known, wave_time_t margin, ws_verdict_t verdict,
                       bool is_error)
{
    markup_add(out, "<td class=\"number\">");
    if (verdict != WS_PASS)
        markup_add(out, "<b class=\"%s\">%s</b> ", html_tone(verdict == WS_FAIL && is_error),
                   verdict == WS_FAIL && !is_error ? "!" : html_sign(verdict));
    if (is_known)
        markup_add(out, "%s", wave_show_time(margin).text);
}

static void add_lane_row(GString *out, const report_t *report, unsigned index, bool has_section)
{
    const ws_result_t *lane = report->lanes->pdata[index];
    if (has_section)
        markup_add(out, "<tr><th><a href=\"#lane%u\"><bdi>%s</bdi></a><td>", index, lane->name);
    else
        markup_add(out, "<tr><th><bdi>%s</bdi><td>", lane->name);
    html_add_badge(out, lane->verdict);
    g_autofree char *caveat = lane_caveat(report, lane);
    if (caveat)
        markup_add(out, " <b>%s</b>", caveat);
    markup_add(out, "<td class=\"extra\">%s", lane->chipset->name);
    add_high_time(out, lane, WS_TIME_T0H);
    add_high_time(out, lane, WS_TIME_T1H);
    wave_time_t margin = 0;
    bool has_margin = ws_high_margin(lane, &margin);
    add_margin(out, has_margin, margin,
               MAX(times_verdict(lane, WS_TIME_T0H), times_verdict(lane, WS_TIME_T1H)), true);
    markup_add(out, "<td class=\"kinds\">");
    for (size_t i = 0; i < lane->finding_count; i++) {
        markup_add(out, lane->findings[i].is_error ? "%s<b>%s</b>" : "%s<span>%s</span>",
                   i ? ", " : "", ws_kind_name(lane->findings[i].kind));
    }
    markup_add(out, "\n");
}

static bool has_section(const GArray *sections, unsigned index)
{
    for (guint i = 0; i < sections->len; i++) {
        if (g_array_index(sections, html_section_t, i).index == index)
            return true;
    }
    return false;
}

void html_add_lane_table(GString *out, const report_t *report, const GArray *sections)
{
    markup_add(out, "<div class=\"scroll\"><table class=\"lanes\"><thead><tr><th>Lane<th>Verdict"
                    "<th class=\"extra\">Chipset<th class=\"extra\">T0H<th class=\"extra\">T1H"
                    "<th class=\"number\">Margin<th>Findings<tbody>\n");
    for (guint i = 0; i < report->lanes->len; i++)
        add_lane_row(out, report, i, has_section(sections, i));
    markup_add(out, "</table></div>\n");
}

void html_add_time_table(GString *out, const ws_result_t *lane)
{
    static const char *const labels[WS_TIME_COUNT] = {"T0H", "T1H",    "T0L",
                                                      "T1L", "Period", "Reset"};
    markup_add(out, "<h3>Times</h3><div class=\"scroll\"><table><thead><tr><th>Time"
                    "<th class=\"number extra\">Count<th class=\"number extra\">Mean<th>Measured"
                    "<th>Allowed<th class=\"number\">Margin<tbody>\n");
    for (ws_time_kind_t kind = 0; kind < WS_TIME_COUNT; kind++) {
        const ws_times_t *times = &lane->times[kind];
        if (!times->count)
            continue;
        markup_add(out, "<tr><th>%s<td class=\"number extra\">%s<td class=\"number extra\">%s<td>",
                   labels[kind], wave_show_count(times->count).text,
                   wave_show_time(ws_mean(times)).text);
        add_span(out, times->min, times->max);
        markup_add(out, "<td>");
        add_window(out, times->window);
        wave_time_t margin = 0;
        bool has_margin = ws_margin(times, &margin);
        add_margin(out, has_margin, margin, times_verdict(lane, kind), kind <= WS_TIME_T1H);
    }
    markup_add(out, "</table></div>\n");
}
