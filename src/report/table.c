#include "cli/terminal.h"
#include "formats.h"
#include "words.h"

#include <math.h>

/* In nanoseconds, but a stuck line's milliseconds must not widen the table. */
static wave_shown_t brief_time(wave_time_t time)
{
    wave_shown_t result;
    double ns = round((double)time / WAVE_NS) + 0.0;
    if (fabs(ns) < 1e4)
        g_snprintf(result.text, sizeof result.text, "%.0f", ns);
    else if (fabs(ns) < 1e6)
        g_snprintf(result.text, sizeof result.text, "%.0fus", ns / 1e3);
    else
        g_snprintf(result.text, sizeof result.text, "%.0fms", ns / 1e6);
    return result;
}

static void add_times(text_table_t *table, const ws_times_t *times, bool is_wrong)
{
    style_t style = is_wrong ? STYLE_BAD : STYLE_PLAIN;
    wave_shown_t min = brief_time(times->min);
    wave_shown_t max = brief_time(times->max);
    if (!times->count)
        text_table_add(table, STYLE_FAINT, "-");
    else if (g_str_equal(min.text, max.text))
        text_table_add(table, style, "%s", min.text);
    else
        text_table_add(table, style, "%s-%s", min.text, max.text);
    text_table_add(table, STYLE_PLAIN, "%s", times->count ? brief_time(ws_mean(times)).text : "-");
    text_table_add(table, STYLE_FAINT, "%s", ws_show_window_briefly(times->window).text);
}

style_t verdict_style(ws_verdict_t verdict)
{
    static const style_t styles[] = {
        [WS_PASS] = STYLE_GOOD, [WS_INCONCLUSIVE] = STYLE_WARNING, [WS_FAIL] = STYLE_BAD};
    return styles[verdict];
}

const ledsim_chipset_t *sole_chipset(const report_t *report)
{
    const ws_result_t *const *lanes = (const void *)report->lanes->pdata;
    for (guint i = 1; i < report->lanes->len; i++) {
        if (lanes[i]->chipset != lanes[0]->chipset)
            return NULL;
    }
    return report->lanes->len ? lanes[0]->chipset : NULL;
}

void report_print_table(const report_t *report)
{
    bool is_mixed = report->lanes->len > 1 && !sole_chipset(report);
    g_autoptr(text_table_t) table = text_table_new(is_mixed ? "llrrlrrlrl" : "lrrlrrlrl");
    text_table_headings(table, is_mixed ? "Lane|Chipset" : "Lane");
    text_table_headings(table, "T0H ns|mean|window|T1H ns|mean|window|Margin|Verdict");
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        text_table_add(table, STYLE_PLAIN, "%s", lane->name);
        if (is_mixed)
            text_table_add(table, STYLE_PLAIN, "%s", lane->chipset->name);
        add_times(table, &lane->times[WS_TIME_T0H], ws_finding(lane, WS_T0H));
        add_times(table, &lane->times[WS_TIME_T1H],
                  ws_finding(lane, WS_T1H) || ws_finding(lane, WS_STUCK_HIGH));
        wave_time_t margin = 0;
        bool has_margin = ws_high_margin(lane, &margin);
        text_table_add(table, STYLE_PLAIN, "%s", has_margin ? brief_time(margin).text : "-");
        g_autofree char *reason = lane_reason(lane);
        g_autofree char *caveat = lane_caveat(report, lane);
        if (caveat)
            text_table_add(table, STYLE_WARNING, "%s, %s", ws_verdict_name(lane->verdict), caveat);
        else
            text_table_add(table, verdict_style(lane->verdict), "%s%s%s",
                           ws_verdict_name(lane->verdict), reason ? ": " : "",
                           reason ? reason : "");
    }
    text_table_print(table);
}
