/* The outcomes as a web page, which draws each change. */
#include "summary.h"

#include "diff/page.h"
#include "report/html/parts.h"

#define MOST_OPEN 4u

static void add_row(GString *out, const outcome_t *outcome, unsigned index)
{
    ws_verdict_t verdict = outcome_verdict(outcome);
    markup_add(out, "<tr><td><span class=\"badge %s\">%s %s</span><td class=\"wraps\">",
               ws_verdict_name(verdict), html_sign(verdict), result_name(outcome->result));
    if (verdict == WS_PASS)
        markup_add(out, "<bdi>%s</bdi>\n", outcome->scenario->name);
    else
        markup_add(out, "<a href=\"#scenario%u\"><bdi>%s</bdi></a>\n", index,
                   outcome->scenario->name);
}

static void add_table(GString *out, const summary_t *summary)
{
    markup_add(out, "<section><table><thead><tr><th>Result<th>Scenario<tbody>\n");
    for (int passing = 0; passing < 2; passing++) {
        for (guint i = 0; i < summary->outcomes->len; i++) {
            if ((outcome_verdict(summary_outcome(summary, i)) == WS_PASS) == passing)
                add_row(out, summary_outcome(summary, i), i);
        }
    }
    markup_add(out, "</table>\n");
    g_autoptr(GPtrArray) notes = summary_notes(summary);
    html_add_notes(out, notes);
    markup_add(out, "</section>\n");
}

static void add_change(GString *out, const comparison_t *change)
{
    unsigned shown = 0;
    unsigned more = 0;
    for (size_t i = 0; i < change->lane_count; i++) {
        if (change->lanes[i].diff.verdict == WS_PASS)
            continue;
        if (shown++ < SUMMARY_DRAWN_LANES)
            comparison_add_lane(out, change, i);
        else
            more++;
    }
    if (more)
        markup_add(out, "<p>And %s.</p>\n", ws_show_counted(more, "more lane").text);
}

static void add_failure(GString *out, const outcome_t *outcome, unsigned index, bool is_open)
{
    markup_add(out,
               "<details class=\"lane\"%s><summary><h2><bdi>%s</bdi></h2><small>%s</small>"
               "</summary><div id=\"scenario%u\">\n",
               is_open ? " open" : "", outcome->scenario->name, result_name(outcome->result),
               index);
    if (outcome->change)
        add_change(out, outcome->change);
    if (outcome->remarks) {
        markup_add(out, "<div class=\"finding fail\"><p class=\"text\">");
        markup_add_lines(out, outcome->remarks);
        markup_add(out, "</p></div>\n");
    }
    if (outcome->new_path)
        markup_add(out, "<small>The new waveform is <code>%s</code></small>\n", outcome->new_path);
    markup_add(out, "</div></details>\n");
}

bool summary_write_html(const summary_t *summary, const char *path, GError **error)
{
    g_autoptr(GString) out = g_string_new(NULL);
    ws_verdict_t verdict = summary_verdict(summary);
    g_autofree char *word = g_ascii_strup(ws_verdict_name(verdict), -1);
    g_autofree char *counts = summary_counts(summary);
    comparison_add_head(out, word, summary->subject);
    markup_add(out,
               "<header class=\"%s\"><h1>%s %s <span>%s</span></h1>\n"
               "<small>The goldens of <bdi>%s</bdi>. %s</small></header>\n<main>",
               ws_verdict_name(verdict), html_sign(verdict), word, counts, summary->subject,
               summary_advice(summary));
    add_table(out, summary);
    unsigned shown = 0;
    for (guint i = 0; i < summary->outcomes->len; i++) {
        if (outcome_verdict(summary_outcome(summary, i)) != WS_PASS)
            add_failure(out, summary_outcome(summary, i), i, shown++ < MOST_OPEN);
    }
    comparison_add_foot(out, "golden");
    return markup_save(out, path, error);
}
