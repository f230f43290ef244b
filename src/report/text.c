/* The report for a person: what is wrong and why, then the table, the notes and the verdict. */
#include "headroom.h"
#include "text_parts.h"

#define LANE_NOTES 8

static char *frame_words(const ws_result_t *lane)
{
    if (!ws_has_readable_bits(lane))
        return NULL;
    GString *text = g_string_new(ws_show_counted(lane->frames, "frame").text);
    if (lane->uncut_frames)
        g_string_append_printf(text, "%s of %s", lane->lengths_vary ? ", usually" : "",
                               ws_show_counted(lane->usual_leds, "LED").text);
    else
        g_string_append_printf(text, ", with %s in all", ws_show_counted(lane->pixels, "LED").text);
    if (lane->spare_bits)
        g_string_append_printf(text, ", and %s",
                               ws_show_counted(lane->spare_bits, "spare bit").text);
    return g_string_free(text, FALSE);
}

static void print_opening(const report_t *report)
{
    for (guint i = 0; i < report->headlines->len; i++)
        print_wrapped(0, report->headlines->pdata[i]);
    g_autoptr(GPtrArray) frames = shared_texts_new();
    for (guint i = 0; i < report->lanes->len; i++)
        share_text(frames, frame_words(report->lanes->pdata[i]), report->lanes->pdata[i]);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < frames->len && frames->len <= DESCRIBED_LANES; i++) {
        g_autofree char *words = shared_words(report, frames->pdata[i], report->lanes);
        g_string_append_printf(text, "%s. ", words);
    }
    const ledsim_chipset_t *chipset = sole_chipset(report);
    if (chipset)
        g_string_append_printf(text, "Chipset: %s. ", chipset->name);
    g_autofree char *resolution = resolution_words(report);
    g_string_append_printf(text, "Resolution: %s.", resolution);
    print_wrapped(0, text->str);
    putchar('\n');
}

static void print_inconclusive(const report_t *report)
{
    g_autoptr(GPtrArray) texts = shared_texts_new();
    for (guint i = 0; i < report->lanes->len; i++)
        share_text(texts, ws_inconclusive_words(report->lanes->pdata[i]), report->lanes->pdata[i]);
    for (guint i = 0; i < texts->len; i++) {
        const shared_text_t *shared = texts->pdata[i];
        print_lanes_heading(report, STYLE_WARNING, "inconclusive", shared->lanes);
        print_indented("", shared->text);
        putchar('\n');
    }
}

static void print_doubtful(const report_t *report)
{
    g_autofree char *words = ws_doubtful_words(report->check);
    if (words) {
        print_heading(STYLE_WARNING, "doubtful", words);
        putchar('\n');
    }
}

static void print_notes(const report_t *report)
{
    g_autoptr(GPtrArray) notes = run_notes(report);
    ws_add_skipped_notes(notes, report->check);
    g_autoptr(GPtrArray) texts = shared_texts_new();
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        g_autoptr(GPtrArray) own = ws_lane_notes(report->check, lane, false);
        for (guint k = 0; k < own->len; k++)
            share_text(texts, g_strdup(own->pdata[k]), lane);
    }
    for (guint i = 0; i < MIN(texts->len, LANE_NOTES); i++)
        g_ptr_array_add(notes, shared_words(report, texts->pdata[i], report->lanes));
    if (texts->len > LANE_NOTES)
        g_ptr_array_add(notes, g_strdup("--json has more notes on single lanes."));
    if (notes->len)
        putchar('\n');
    for (guint i = 0; i < notes->len; i++)
        print_heading(STYLE_FAINT, "note", notes->pdata[i]);
}

void print_verdict_line(ws_verdict_t verdict, const char *words)
{
    static const char *const headings[] = {
        [WS_PASS] = "PASS", [WS_INCONCLUSIVE] = "INCONCLUSIVE", [WS_FAIL] = "FAIL"};
    putchar('\n');
    print_heading(verdict_style(verdict), headings[verdict], words);
}

void report_print_text(const report_t *report)
{
    print_opening(report);
    print_doubtful(report);
    print_findings(report, true);
    print_inconclusive(report);
    print_findings(report, false);
    if (report->lanes->len)
        report_print_table(report);
    print_notes(report);
    report_print_headroom(report);
    g_autofree char *lanes = verdict_words(report);
    print_verdict_line(report_verdict(report), lanes);
}
