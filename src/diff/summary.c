#include "summary.h"

#include "report/words.h"

#include <stdlib.h>

#define MAX_SKIPPED_NAMED 8u

const char *comparison_heading(const comparison_t *comparison)
{
    static const char *const words[] = {
        [WS_PASS] = "SAME", [WS_INCONCLUSIVE] = "INCONCLUSIVE", [WS_FAIL] = "DIFFERENT"};
    return words[comparison_verdict(comparison)];
}

static bool is_timing_difference(ws_diff_kind_t kind)
{
    return kind == WS_DIFF_TIMING || kind == WS_DIFF_SKEW || kind == WS_DIFF_START_LEVEL ||
           kind == WS_DIFF_END_LEVEL;
}

char *comparison_scope_words(const comparison_t *comparison)
{
    ws_verdict_t verdict = comparison_verdict(comparison);
    size_t count = 0;
    bool only_timing = true;
    for (size_t i = 0; i < comparison->lane_count; i++) {
        const ws_lane_diff_t *lane = &comparison->lanes[i].diff;
        count += lane->verdict == verdict;
        only_timing &= lane->doubt == WS_DOUBT_NONE;
        for (size_t k = 0; k < lane->difference_count; k++)
            only_timing &= is_timing_difference(lane->differences[k].kind);
    }
    GString *text = g_string_new(NULL);
    g_string_printf(text, "on %zu of %s", count,
                    ws_show_counted(comparison->lane_count, "lane").text);
    if (comparison->rules.common_frames)
        g_string_append(text, ", in the frames that both have");
    if (verdict == WS_FAIL && only_timing)
        g_string_append(text, ", in timing only: the pixels are the same");
    else if (comparison->rules.pixels_only)
        g_string_append(text, "; only the pixels were compared");
    else if (verdict == WS_PASS && comparison->allowance)
        g_string_append_printf(text, ", to within %s in each pulse",
                               wave_show_time(comparison->allowance).text);
    return g_string_free(text, false);
}

char *compared_file_words(const compared_file_t *file)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s: %s, ", file->label, file->file);
    if (file->resolution)
        g_string_append_printf(text, "resolution %s", wave_show_time(file->resolution).text);
    else
        g_string_append(text, "exact");
    g_autofree char *skipped = ws_join_names(file->skipped, MAX_SKIPPED_NAMED);
    if (file->skipped->len)
        g_string_append_printf(text, "; no LED data on %s", skipped);
    return g_string_free(text, false);
}

char *pair_of_counts(const uint64_t counts[2])
{
    if (counts[0] == counts[1])
        return g_strdup(wave_show_count(counts[0]).text);
    return g_strdup_printf("%s / %s", wave_show_count(counts[0]).text,
                           wave_show_count(counts[1]).text);
}

char *lane_result_words(const ws_lane_diff_t *lane)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < lane->difference_count; i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "",
                               ws_diff_kind_name(lane->differences[i].kind));
    if (!text->len)
        g_string_append(text, lane->verdict == WS_PASS ? "same" : "inconclusive");
    return g_string_free(text, false);
}

char *difference_extent_words(const ws_lane_diff_t *lane, const ws_difference_t *difference)
{
    static const char *const nouns[WS_DIFF_KIND_COUNT] = {
        [WS_DIFF_TIMING] = "bits", [WS_DIFF_PIXEL] = "LEDs", [WS_DIFF_FRAME_LENGTH] = "frames"};
    if (!nouns[difference->kind] || difference->count < 2)
        return NULL;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s %s differ", wave_show_count(difference->count).text,
                    nouns[difference->kind]);
    if (difference->kind == WS_DIFF_TIMING && difference->measure != WS_TIME_PERIOD)
        g_string_append_printf(text, ", by up to %s", wave_show_time(lane->largest_change).text);
    return g_string_free(text, false);
}

char *comparison_skew_note(const comparison_t *comparison)
{
    for (size_t i = 0; !comparison->rules.skew_counts && i < comparison->lane_count; i++) {
        wave_time_t skew = comparison->lanes[i].diff.skew;
        if (skew)
            return g_strdup_printf("Against the other lanes, lane %zu starts %s %s in %s. That "
                                   "counts only with --skew.",
                                   i, wave_show_time(llabs(skew)).text,
                                   skew > 0 ? "later" : "sooner", comparison->files[1].label);
    }
    return NULL;
}
