/* The HTML report: one file, with no script and nothing to fetch. */
#include "parts.h"
#include "report/formats.h"

#define MOST_SECTIONS 64u

static const char *const signs[] = {[WS_PASS] = "✓", [WS_INCONCLUSIVE] = "?", [WS_FAIL] = "✕"};

void html_add_badge(GString *out, ws_verdict_t verdict)
{
    markup_add(out, "<span class=\"badge %s\">%s %s</span>", ws_verdict_name(verdict),
               signs[verdict], ws_verdict_name(verdict));
}

void html_open_finding(GString *out, bool is_error, const char *kind, const char *text)
{
    markup_add(out,
               "<div class=\"finding %s\"><h4><span class=\"badge\">%s</span> %s</h4><p>%s</p>",
               is_error ? "fail" : "inconclusive", is_error ? "✕ error" : "! warning", kind, text);
}

void html_add_notes(GString *out, const GPtrArray *notes)
{
    for (guint i = 0; i < notes->len; i++)
        markup_add(out, i ? "<li>%s" : "<ul class=\"notes\"><li>%s", (char *)notes->pdata[i]);
    if (notes->len)
        markup_add(out, "</ul>\n");
}

static void add_head(GString *out, const report_t *report, const char *verdict)
{
    markup_add(out,
               "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
               "<meta http-equiv=\"Content-Security-Policy\" "
               "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
               "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
               "<title>%s: %s</title>\n",
               verdict, report->subject);
    g_string_append_printf(out, "<style>\n%s</style></head>\n<body>\n", html_style);
}

static void add_verdict(GString *out, const report_t *report, const char *word)
{
    ws_verdict_t verdict = report_verdict(report);
    g_autofree char *lanes = verdict_words(report);
    g_autofree char *resolution = resolution_words(report);
    markup_add(out, "<header class=\"%s\"><h1>%s %s <span>%s</span></h1>\n",
               ws_verdict_name(verdict), signs[verdict], word, lanes);
    for (guint i = 0; i < report->headlines->len; i++)
        markup_add(out, "<p>%s</p>\n", (char *)report->headlines->pdata[i]);
    markup_add(out, "<p><small>Resolution: %s</small></p>\n", resolution);
    markup_add(out, "</header>\n");
}

static void add_run_findings(GString *out, const report_t *report)
{
    for (guint i = 0; i < report->findings->len; i++) {
        const run_finding_t *finding = report->findings->pdata[i];
        html_open_finding(out, finding->is_error, finding->kind, finding->message);
        markup_add(out, "</div>\n");
    }
}

/* The worst lanes come first to the sections. Returns how many have one. */
static unsigned choose_sections(const report_t *report, bool *has_section)
{
    unsigned count = 0;
    for (int verdict = WS_FAIL; verdict >= WS_PASS; verdict--) {
        for (guint i = 0; i < report->lanes->len && count < MOST_SECTIONS; i++) {
            if ((int)((const ws_result_t *)report->lanes->pdata[i])->verdict == verdict) {
                has_section[i] = true;
                count++;
            }
        }
    }
    return count;
}

bool report_write_html(const report_t *report, const char *path, GError **error)
{
    g_autoptr(GString) out = g_string_new(NULL);
    g_autofree char *word = g_ascii_strup(ws_verdict_name(report_verdict(report)), -1);
    bool *has_section = g_new0(bool, report->lanes->len + 1);
    unsigned section_count = choose_sections(report, has_section);
    g_autoptr(GPtrArray) notes = run_notes(report);
    add_skipped_notes(notes, report);
    if (section_count < report->lanes->len)
        g_ptr_array_add(
            notes, g_strdup_printf("Only the %u worst lanes are shown in detail.", section_count));

    add_head(out, report, word);
    add_verdict(out, report, word);
    markup_add(out, "<main><section>\n");
    add_run_findings(out, report);
    html_add_lane_table(out, report, has_section);
    html_add_notes(out, notes);
    markup_add(out, "</section>\n");
    for (guint i = 0; i < report->lanes->len; i++) {
        if (has_section[i])
            html_add_lane(out, report, i, section_count);
    }
    markup_add(out, "</main>\n<footer>ledsim %s %s</footer>\n", LEDSIM_VERSION, report->command);
    g_string_append_printf(out, "%s</body></html>\n", html_patterns);
    g_free(has_section);
    return markup_save(out, path, error);
}
