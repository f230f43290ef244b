#include "words.h"

char *lane_names(const report_t *report, const GPtrArray *lanes)
{
    g_autoptr(GPtrArray) runs = g_ptr_array_new_with_free_func(g_free);
    guint at = 0;
    for (guint i = 0; i < lanes->len;) {
        const ws_result_t *first = lanes->pdata[i];
        while (report->lanes->pdata[at] != first)
            at++;
        guint length = 1;
        while (i + length < lanes->len &&
               lanes->pdata[i + length] == report->lanes->pdata[at + length])
            length++;
        length = length < 3 ? 1 : length;
        const ws_result_t *last = lanes->pdata[i + length - 1];
        g_ptr_array_add(runs, length == 1 ? g_strdup(first->name)
                                          : g_strdup_printf("%s to %s", first->name, last->name));
        i += length;
    }
    return ws_join_names(runs, 8);
}

char *resolution_words(const report_t *report)
{
    wave_resolution_source_t source = WAVE_RESOLUTION_EXACT;
    wave_time_t resolution = ws_checker_resolution(report->checker, &source);
    if (!resolution && source == WAVE_RESOLUTION_STATED)
        return g_strdup_printf("exact (from %s)", report->rate_origin);
    if (!resolution)
        return g_strdup("exact (a simulator's times)");
    /* The resolution is rounded to a picosecond, so four digits of the rate are all that hold. */
    char rate[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(rate, sizeof rate, "%.3e", (double)WAVE_S / (double)resolution);
    bool is_inferred = source == WAVE_RESOLUTION_INFERRED;
    return g_strdup_printf("%s (%s, %sfrom %s)", wave_show_time(resolution).text,
                           wave_show_rate(g_ascii_strtod(rate, NULL)).text,
                           is_inferred ? "inferred " : "",
                           is_inferred ? "the edges" : report->rate_origin);
}

GPtrArray *run_notes(const report_t *report)
{
    GPtrArray *notes = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < report->notes->len; i++)
        g_ptr_array_add(notes, g_strdup(report->notes->pdata[i]));
    g_ptr_array_extend_and_steal(notes, ws_check_notes(report->check));
    return notes;
}

char *lane_reason(const ws_result_t *lane)
{
    if (lane->verdict == WS_INCONCLUSIVE)
        return g_strdup(ws_inconclusive_label(lane));
    if (!lane->finding_count)
        return NULL;
    const ws_finding_t *first = &lane->findings[0];
    size_t others = 0;
    for (size_t i = 1; i < lane->finding_count && !ws_kind_info(first->kind)->hides_the_rest; i++)
        others += lane->findings[i].is_error == first->is_error;
    const char *name = ws_kind_name(first->kind);
    if (!first->is_error)
        return others ? g_strdup_printf("%zu warnings", others + 1)
                      : g_strdup_printf("%s warning", name);
    return others ? g_strdup_printf("%s +%zu", name, others) : g_strdup(name);
}

/* Repeated or lost data can make a sound waveform, which the lane's own checks cannot fault. */
char *lane_caveat(const report_t *report, const ws_result_t *lane)
{
    const run_finding_t *error = report_run_error(report);
    return error && lane->verdict == WS_PASS ? g_strconcat("but see ", error->kind, NULL) : NULL;
}

/* A pass that compared one frame of many says little, so it must not look like a whole one. */
static void add_comparison(GString *text, const report_t *report)
{
    const ws_expected_t *expected = &report->check->settings.rules.expected;
    uint64_t compared = 0;
    uint64_t pixels = 0;
    bool has_more_frames = false;
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        compared += lane->pixels_compared;
        pixels += lane->pixels;
        has_more_frames |= lane->has_expected && lane->frames > lane->expected_frames;
    }
    if (!expected->frame || expected->exhaustive || compared >= pixels)
        return;
    g_string_append_printf(text, ", but only %s of %s were compared",
                           wave_show_count(compared).text, ws_show_counted(pixels, "pixel").text);
    if (has_more_frames && !expected->repeats)
        g_string_append(text, ": see --every-frame");
}

char *verdict_words(const report_t *report)
{
    ws_verdict_t verdict = report_verdict(report);
    uint64_t count = 0;
    bool has_warnings = report->findings->len;
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        count += lane->verdict == verdict;
        has_warnings |= lane->finding_count > 0;
    }
    guint doubtful = report->check->doubtful->len;
    if (!count && verdict == WS_INCONCLUSIVE && doubtful)
        return g_strdup_printf("on %s; %s", ws_show_counted(doubtful, "doubtful channel").text,
                               report->lanes->len == 1 ? "the lane passes" : "the lanes pass");
    GString *text = g_string_new(NULL);
    if (count)
        g_string_printf(text, "on %s of %s%s", wave_show_count(count).text,
                        ws_show_counted(report->lanes->len, "lane").text,
                        verdict == WS_PASS && has_warnings ? ", with warnings" : "");
    if (verdict == WS_PASS)
        add_comparison(text, report);
    return g_string_free(text, FALSE);
}
