/* A lane's section. */
#include "parts.h"

/* Later findings mostly follow from the earlier ones, and start folded. */
#define OPEN_FINDINGS 3u

static bool starts_open(const ws_result_t *lane, size_t index)
{
    const ws_finding_t *first = &lane->findings[0];
    if (ws_kind_info(first->kind)->hides_the_rest)
        return index == 0;
    return index < OPEN_FINDINGS && lane->findings[index].is_error == first->is_error;
}

static void add_term(GString *out, const char *term, const char *text)
{
    if (!text)
        return;
    markup_add(out, "<dt>%s<dd>", term);
    html_add_prose(out, text);
}

static void add_colors(GString *out, const ws_result_t *lane, const ws_instance_t *pixel)
{
    if (!pixel->missing) {
        markup_add(out, "<dt>Read<dd>");
        html_add_swatch(out, lane, &pixel->found);
    }
    if (!pixel->surplus) {
        markup_add(out, "<dt>Wanted<dd>");
        html_add_swatch(out, lane, &pixel->wanted);
    }
}

static void add_finding(GString *out, const report_t *report, const html_section_t *section,
                        size_t index)
{
    const ws_result_t *lane = section->lane;
    const ws_finding_t *finding = &lane->findings[index];
    g_autofree char *what = ws_finding_what(report->check, lane, finding);
    g_autofree char *effect = ws_finding_effect(lane, finding);
    g_auto(ws_cause_t) cause = ws_finding_cause(report->check, lane, finding);
    bool is_open = starts_open(lane, index);
    markup_add(out, "<details class=\"finding %s\"%s><summary>", html_tone(finding->is_error),
               is_open ? " open" : "");
    html_add_severity(out, finding->is_error);
    markup_add(out, " <b>%s</b> <small>%s</small></summary><p>%s</p><dl>",
               ws_kind_name(finding->kind),
               finding->count > 1 ? ws_show_counted(finding->count, "time").text : "", what);
    if (finding->kind == WS_PIXEL)
        add_colors(out, lane, &finding->first);
    add_term(out, "Effect", effect);
    if (cause.root == finding->kind) {
        add_term(out, "Cause", cause.why);
        add_term(out, cause.why ? "Fix" : "Hint", cause.fix);
    } else {
        markup_add(out, "<dt>Cause<dd>It follows from the %s finding.", ws_kind_name(cause.root));
    }
    markup_add(out, "</dl>\n");
    html_add_waveform(out, lane, finding, &finding->first, finding->count > 1 ? "First" : "Found");
    if (section->is_open && is_open && finding->worst.value != finding->first.value)
        html_add_waveform(out, lane, finding, &finding->worst, "Worst");
    markup_add(out, "</details>\n");
}

void html_add_lane(GString *out, const report_t *report, const html_section_t *section)
{
    const ws_result_t *lane = section->lane;
    markup_add(out, "<details class=\"lane\"%s><summary><h2><bdi>%s</bdi></h2> ",
               section->is_open ? " open" : "", lane->name);
    html_add_badge(out, lane->verdict);
    markup_add(out, " <small>%s · %s · %s · %s</small></summary><div id=\"lane%u\">\n",
               lane->chipset->name, lane->order, ws_show_counted(lane->frames, "frame").text,
               ws_show_counted(lane->bits, "bit").text, section->index);
    g_autofree char *unsettled = ws_inconclusive_words(lane);
    if (unsettled)
        markup_add(out, "<p class=\"finding inconclusive\">%s</p>\n", unsettled);
    if (lane->histogram)
        html_add_histograms(out, lane);
    if (lane->finding_count)
        markup_add(out, "<h3>Findings</h3>\n");
    for (size_t i = 0; i < lane->finding_count; i++)
        add_finding(out, report, section, i);
    html_add_frames(out, lane, section->most_leds);
    if (lane->histogram)
        html_add_time_table(out, lane);
    g_autoptr(GPtrArray) notes = ws_lane_notes(report->check, lane, true);
    html_add_notes(out, notes);
    markup_add(out, "</div></details>\n");
}
