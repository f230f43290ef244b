/* A lane: its row in the table, and its section. */
#include "parts.h"

/* The LEDs drawn on a page are shared among its lanes. */
#define PAGE_LEDS 8192u
/* Beyond so many lanes, those that pass start folded, and a finding shows one waveform. */
#define FEW_LANES 4u

static void add_range(GString *out, const ws_times_t *times)
{
    if (!times->count)
        markup_add(out, "<td>–");
    else if (times->min == times->max)
        markup_add(out, "<td>%s", format_time(times->min).text);
    else
        markup_add(out, "<td>%s – %s", format_time(times->min).text, format_time(times->max).text);
}

static void add_figure(GString *out, bool is_known, wave_time_t time)
{
    markup_add(out, "<td class=\"number\">%s", is_known ? format_time(time).text : "–");
}

static void add_row(GString *out, const ws_result_t *lane, unsigned index, bool has_section)
{
    if (has_section)
        markup_add(out, "<tr><th><a href=\"#lane%u\"><bdi>%s</bdi></a><td>", index, lane->name);
    else
        markup_add(out, "<tr><th><bdi>%s</bdi><td>", lane->name);
    html_add_badge(out, lane->verdict);
    markup_add(out, "<td>%s<td class=\"number\">%s", lane->chipset->name,
               format_count(lane->frames).text);
    add_range(out, &lane->times[WS_TIME_T0H]);
    add_range(out, &lane->times[WS_TIME_T1H]);
    wave_time_t margin = 0;
    bool has_margin = ws_high_margin(lane, &margin);
    add_figure(out, has_margin, margin);
    markup_add(out, "<td class=\"wrap\">");
    for (size_t i = 0; i < lane->finding_count; i++) {
        markup_add(out, lane->findings[i].is_error ? "%s<b>%s</b>" : "%s%s", i ? ", " : "",
                   ws_kind_name(lane->findings[i].kind));
    }
    markup_add(out, "\n");
}

void html_add_lane_table(GString *out, const report_t *report, const bool *has_section)
{
    markup_add(out, "<div class=\"scroll\"><table><thead><tr><th>Lane<th>Verdict<th>Chipset"
                    "<th class=\"number\">Frames<th>T0H<th>T1H<th class=\"number\">Margin"
                    "<th>Findings<tbody>\n");
    for (guint i = 0; i < report->lanes->len; i++)
        add_row(out, report->lanes->pdata[i], i, has_section[i]);
    markup_add(out, "</table></div>\n");
}

static void add_finding(GString *out, const report_t *report, const ws_result_t *lane,
                        const ws_finding_t *finding, bool shows_worst)
{
    g_auto(finding_words_t) words = finding_words(report, lane, finding);
    html_open_finding(out, finding->is_error, ws_kind_name(finding->kind), words.what);
    markup_add(out, "<dl>");
    if (words.effect)
        markup_add(out, "<dt>Effect<dd>%s", words.effect);
    if (words.cause)
        markup_add(out, "<dt>Cause<dd>%s", words.cause);
    markup_add(out, "</dl>\n");
    html_add_waveform(out, lane, finding, &finding->first, finding->count > 1 ? "First" : "Found");
    if (shows_worst && finding->worst.value != finding->first.value)
        html_add_waveform(out, lane, finding, &finding->worst, "Worst");
    markup_add(out, "</div>\n");
}

static void add_times(GString *out, const ws_result_t *lane)
{
    static const char *const labels[WS_TIME_COUNT] = {"T0H", "T1H",    "T0L",
                                                      "T1L", "Period", "Reset"};
    markup_add(out, "<h3>Times</h3><div class=\"scroll\"><table><thead><tr><th>Time"
                    "<th class=\"number\">Count<th>Measured<th class=\"number\">Mean<th>Allowed"
                    "<th class=\"number\">Margin<tbody>\n");
    for (ws_time_kind_t kind = 0; kind < WS_TIME_COUNT; kind++) {
        const ws_times_t *times = &lane->times[kind];
        markup_add(out, "<tr><th>%s<td class=\"number\">%s", labels[kind],
                   format_count(times->count).text);
        add_range(out, times);
        add_figure(out, times->count, times->count ? ws_mean(times) : 0);
        markup_add(out, "<td>%s", format_window(times->window).text);
        wave_time_t margin = 0;
        bool has_margin = ws_margin(times, &margin);
        add_figure(out, has_margin, margin);
    }
    markup_add(out, "</table></div>\n");
}

static void add_measurements(GString *out, const ws_result_t *lane, unsigned section_count)
{
    markup_add(out, "<h3>High times</h3><div class=\"pair\">\n");
    html_add_histogram(out, lane, WS_TIME_T0H);
    html_add_histogram(out, lane, WS_TIME_T1H);
    markup_add(
        out,
        "</div><small>The band is the datasheet's window. Hatched bars (✕) are outside it, and "
        "hollow ones (?) too near a limit to tell. Counts are on a log scale.</small>\n");
    html_add_frames(out, lane, PAGE_LEDS / section_count);
    add_times(out, lane);
}

void html_add_lane(GString *out, const report_t *report, unsigned index, unsigned section_count)
{
    const ws_result_t *lane = report->lanes->pdata[index];
    bool is_few = section_count <= FEW_LANES;
    bool is_open =
        is_few || lane->verdict != WS_PASS || (index == 0 && report_verdict(report) == WS_PASS);
    markup_add(out, "<details%s><summary><h2><bdi>%s</bdi></h2> ", is_open ? " open" : "",
               lane->name);
    html_add_badge(out, lane->verdict);
    markup_add(out, " <small>%s · %s · %s · %s</small></summary><div id=\"lane%u\">\n",
               lane->chipset->name, lane->order, format_counted(lane->frames, "frame").text,
               format_counted(lane->bits, "bit").text, index);
    g_autofree char *unsettled = inconclusive_words(lane);
    if (unsettled)
        markup_add(out, "<div class=\"finding inconclusive\"><p>%s</p></div>\n", unsettled);
    for (size_t i = 0; i < lane->finding_count; i++)
        add_finding(out, report, lane, &lane->findings[i], is_few);
    if (lane->histogram)
        add_measurements(out, lane, section_count);
    g_autoptr(GPtrArray) notes = lane_notes(report, lane);
    html_add_notes(out, notes);
    markup_add(out, "</div></details>\n");
}
