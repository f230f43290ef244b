#include "page.h"

#include "report/html/parts.h"
#include "summary.h"

#define MOST_ROWS 256u
#define MOST_OPEN 4u

static const char style[] =
    "<style>\n"
    ".both{margin:8px 0 4px}\n"
    ".both .waveform{margin:0 0 6px}\n"
    ".side{color:var(--faint);font-size:13px}\n"
    ".side b{color:var(--ink)}\n"
    ".side i{margin-left:10px;vertical-align:-1px}\n"
    ".cursor{stroke:var(--tone);stroke-dasharray:2 3}\n"
    ".text{white-space:pre-line}\n"
    "td.wraps{width:100%;white-space:normal}\n"
    "td.name bdi{display:inline-block;max-width:18vw;overflow:hidden;text-overflow:ellipsis;"
    "vertical-align:bottom}\n"
    "</style>\n";

void comparison_add_head(GString *out, const char *verdict, const char *subject)
{
    html_add_head(out, verdict, subject, style);
}

void comparison_add_foot(GString *out, const char *command)
{
    markup_add(out,
               "</main>\n<footer>Widths without a unit are in ns. Written by ledsim %s "
               "%s</footer></body></html>\n",
               LEDSIM_VERSION, command);
}

void comparison_add_lane(GString *out, const comparison_t *comparison, size_t lane)
{
    const ws_lane_diff_t *diff = &comparison->lanes[lane].diff;
    if (diff->verdict == WS_INCONCLUSIVE) {
        g_autofree char *doubt = comparison_describe_lane(comparison, lane);
        markup_add(out, "<div class=\"finding inconclusive\"><p>%s</p></div>\n", doubt);
    }
    for (size_t i = 0; i < diff->difference_count; i++) {
        g_autofree char *words = comparison_describe(comparison, lane, i);
        g_autofree char *extent = difference_extent_words(diff, &diff->differences[i]);
        markup_add(out, "<div class=\"finding fail\"><p><span class=\"badge fail\">%s</span> %s.",
                   ws_diff_kind_name(diff->differences[i].kind), words);
        if (extent)
            markup_add(out, " In all, %s.", extent);
        markup_add(out, "</p>\n");
        if (comparison->lanes[lane].excerpts)
            comparison_add_drawing(out, comparison, lane, i);
        markup_add(out, "</div>\n");
    }
}

static void add_verdict(GString *out, const comparison_t *comparison)
{
    ws_verdict_t verdict = comparison_verdict(comparison);
    g_autofree char *scope = comparison_scope_words(comparison);
    markup_add(out, "<header class=\"%s\"><h1>%s %s <span>%s</span></h1>\n",
               ws_verdict_name(verdict), html_sign(verdict), comparison_heading(comparison), scope);
    for (unsigned side = 0; side < 2; side++) {
        g_autofree char *file = compared_file_words(&comparison->files[side]);
        markup_add(out, "<small><bdi>%s</bdi></small>", file);
    }
    markup_add(out, "</header>\n");
}

static void add_row(GString *out, const compared_lane_t *lane, unsigned index)
{
    ws_verdict_t verdict = lane->diff.verdict;
    if (verdict == WS_PASS)
        markup_add(out, "<tr><td>%u", index);
    else
        markup_add(out, "<tr><td><a href=\"#lane%u\">%u</a>", index, index);
    for (unsigned side = 0; side < 2; side++)
        markup_add(out, "<td class=\"name\"><bdi>%s</bdi>",
                   lane->names[side] ? lane->names[side] : "-");
    g_autofree char *frames = pair_of_counts(lane->diff.frames);
    g_autofree char *bits = pair_of_counts(lane->diff.bits);
    g_autofree char *result = lane_result_words(&lane->diff);
    markup_add(out,
               "<td class=\"number\">%s<td class=\"number extra\">%s<td class=\"kinds\">"
               "<b class=\"%s\">%s</b> %s\n",
               frames, bits, ws_verdict_name(verdict), html_sign(verdict), result);
}

/* In a capture of very many lanes, those that are the same give way. */
static bool is_listed(const comparison_t *comparison, size_t lane)
{
    return comparison->lane_count <= MOST_ROWS || comparison->lanes[lane].diff.verdict != WS_PASS;
}

static void add_table(GString *out, const comparison_t *comparison)
{
    markup_add(out,
               "<section><div class=\"scroll\"><table><thead><tr><th>Lane<th>%s<th>%s"
               "<th class=\"number\">Frames<th class=\"number extra\">Bits<th>Result<tbody>\n",
               comparison->files[0].label, comparison->files[1].label);
    unsigned rows = 0;
    for (unsigned i = 0; i < comparison->lane_count && rows < MOST_ROWS; i++) {
        if (is_listed(comparison, i)) {
            add_row(out, &comparison->lanes[i], i);
            rows++;
        }
    }
    markup_add(out, "</table></div>\n");
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    char *skew = comparison_skew_note(comparison);
    if (skew)
        g_ptr_array_add(notes, skew);
    if (rows < comparison->lane_count)
        g_ptr_array_add(notes, g_strdup("Not every lane is listed; --json has them all."));
    html_add_notes(out, notes);
    markup_add(out, "</section>\n");
}

static void add_lanes(GString *out, const comparison_t *comparison)
{
    unsigned shown = 0;
    for (unsigned i = 0; i < comparison->lane_count && shown < MOST_ROWS; i++) {
        const compared_lane_t *lane = &comparison->lanes[i];
        if (lane->diff.verdict == WS_PASS)
            continue;
        g_autofree char *result = lane_result_words(&lane->diff);
        markup_add(out,
                   "<details class=\"lane\"%s><summary><h2>Lane %u: <bdi>%s</bdi></h2>"
                   "<small>%s</small></summary><div id=\"lane%u\">\n",
                   shown++ < MOST_OPEN ? " open" : "", i, lane->names[!lane->names[0]], result, i);
        comparison_add_lane(out, comparison, i);
        markup_add(out, "</div></details>\n");
    }
}

bool comparison_write_html(const comparison_t *comparison, const char *path, GError **error)
{
    g_autoptr(GString) out = g_string_new(NULL);
    g_autofree char *subject =
        g_strconcat(comparison->files[0].file, " against ", comparison->files[1].file, NULL);
    comparison_add_head(out, comparison_heading(comparison), subject);
    add_verdict(out, comparison);
    markup_add(out, "<main>");
    add_table(out, comparison);
    add_lanes(out, comparison);
    comparison_add_foot(out, "diff");
    return markup_save(out, path, error);
}
