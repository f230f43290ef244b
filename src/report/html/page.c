/* The HTML report: one file, with no script and nothing to fetch. */
#include "parts.h"
#include "report/formats.h"
#include "report/headroom.h"

#include <string.h>

#define MOST_SECTIONS 64u
#define MOST_OPEN 4u
/* The LEDs drawn are most of a page's size, so its lanes share them. */
#define OPEN_LEDS 2048u
#define FOLDED_LEDS 4096u
#define FEW_FOLDED 8u

/* 0 for a lane with nothing to say. */
static int urgency(const ws_result_t *lane)
{
    return 2 * (int)lane->verdict + (lane->verdict == WS_PASS && lane->finding_count);
}

static int worst_first(const void *a, const void *b)
{
    return urgency(((const html_section_t *)b)->lane) - urgency(((const html_section_t *)a)->lane);
}

static html_section_t *section_at(const GArray *sections, guint index)
{
    return &g_array_index(sections, html_section_t, index);
}

/* Of html_section_t, in the page's order. */
static GArray *choose_sections(const report_t *report)
{
    GArray *sections = g_array_new(FALSE, FALSE, sizeof(html_section_t));
    for (guint i = 0; i < report->lanes->len; i++) {
        html_section_t section = {.lane = report->lanes->pdata[i], .index = i};
        g_array_append_val(sections, section);
    }
    g_array_sort(sections, worst_first);
    g_array_set_size(sections, MIN(sections->len, MOST_SECTIONS));
    guint open = 1;
    while (open < MIN(sections->len, MOST_OPEN) && urgency(section_at(sections, open)->lane))
        open++;
    for (guint i = 0; i < sections->len; i++) {
        section_at(sections, i)->is_open = i < open;
        section_at(sections, i)->most_leds =
            i < open ? OPEN_LEDS / open : FOLDED_LEDS / MAX(sections->len, FEW_FOLDED);
    }
    return sections;
}

void html_add_head(GString *out, const char *verdict, const char *subject, const char *more_style)
{
    markup_add(out,
               "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
               "<meta http-equiv=\"Content-Security-Policy\" "
               "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
               "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
               "<title>%s: %s</title>\n",
               verdict, subject);
    html_add_style(out);
    g_string_append(out, more_style);
    markup_add(out, "</head>\n<body>\n");
}

/* One sentence on the worst lane, if there is anything to say. */
static void add_lead(GString *out, const report_t *report, const html_section_t *section)
{
    const ws_result_t *lane = section->lane;
    g_autofree char *text = ws_inconclusive_words(lane);
    if (!text && lane->finding_count) {
        text = ws_finding_lines(report->check, lane, &lane->findings[0]);
        text[strcspn(text, "\n")] = '\0';
    }
    if (text)
        markup_add(out, "<p class=\"lead\"><a href=\"#lane%u\"><bdi>%s</bdi></a>: %s</p>\n",
                   section->index, lane->name, text);
}

static void add_verdict(GString *out, const report_t *report, const char *word,
                        const GArray *sections)
{
    ws_verdict_t verdict = report_verdict(report);
    g_autofree char *lanes = verdict_words(report);
    markup_add(out, "<header class=\"%s\"><h1>%s %s <span>%s</span></h1>\n",
               ws_verdict_name(verdict), html_sign(verdict), word, lanes);
    for (guint i = 0; i < report->findings->len; i++) {
        const run_finding_t *finding = report->findings->pdata[i];
        markup_add(out, "<p class=\"lead\">");
        html_add_severity(out, finding->is_error);
        markup_add(out, " <b>%s</b>: %s</p>\n", finding->kind, finding->message);
    }
    g_autofree char *doubtful = ws_doubtful_words(report->check);
    if (doubtful)
        markup_add(out, "<p class=\"lead\">%s</p>\n", doubtful);
    if (sections->len)
        add_lead(out, report, section_at(sections, 0));
    markup_add(out, "<small>");
    if (!report->headlines->len || !strstr(report->headlines->pdata[0], report->subject))
        markup_add(out, "<bdi>%s</bdi>. ", report->subject);
    for (guint i = 0; i < report->headlines->len; i++)
        markup_add(out, "<bdi>%s</bdi> ", (char *)report->headlines->pdata[i]);
    g_autofree char *resolution = resolution_words(report);
    markup_add(out, "Resolution: %s.</small></header>\n", resolution);
}

static void add_overview(GString *out, const report_t *report, const GArray *sections)
{
    g_autoptr(GPtrArray) notes = run_notes(report);
    ws_add_skipped_notes(notes, report->check);
    if (sections->len < report->lanes->len)
        g_ptr_array_add(
            notes, g_strdup_printf("Only the %u worst lanes are shown in detail.", sections->len));
    markup_add(out, "<section>\n");
    if (report->lanes->len)
        html_add_lane_table(out, report, sections);
    html_add_notes(out, notes);
    markup_add(out, "</section>\n");
}

bool report_write_html(const report_t *report, const char *path, GError **error)
{
    g_autoptr(GString) out = g_string_new(NULL);
    g_autofree char *word = g_ascii_strup(ws_verdict_name(report_verdict(report)), -1);
    g_autoptr(GArray) sections = choose_sections(report);
    html_add_head(out, word, report->subject, "");
    add_verdict(out, report, word, sections);
    markup_add(out, "<main>");
    add_overview(out, report, sections);
    report_add_headroom_markup(out, report);
    for (guint i = 0; i < sections->len; i++)
        html_add_lane(out, report, section_at(sections, i));
    markup_add(out, "</main>\n<footer>Written by ledsim %s %s</footer>\n", LEDSIM_VERSION,
               report->command);
    html_add_patterns(out);
    markup_add(out, "</body></html>\n");
    return markup_save(out, path, error);
}
