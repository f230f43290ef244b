/* A comparison as a report for the terminal. */
#include "comparison.h"

#include "cli/terminal.h"
#include "report/formats.h"
#include "report/words.h"

#include <stdlib.h>

#define MAX_SKIPPED_NAMED 8u
/* Further lanes get only their first difference, so that the report stays about a screen. */
#define LANES_IN_FULL 3u

static void print_file(const compared_file_t *file)
{
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "%s: %s, ", file->label, file->file);
    if (file->resolution)
        g_string_append_printf(line, "resolution %s", wave_show_time(file->resolution).text);
    else
        g_string_append(line, "exact");
    g_autofree char *skipped = ws_join_names(file->skipped, MAX_SKIPPED_NAMED);
    if (file->skipped->len)
        g_string_append_printf(line, "; no LED data on %s", skipped);
    print_wrapped(0, line->str);
}

static void add_pair_of_counts(text_table_t *table, const uint64_t counts[2])
{
    if (counts[0] == counts[1])
        text_table_add(table, STYLE_PLAIN, "%s", wave_show_count(counts[0]).text);
    else
        text_table_add(table, STYLE_PLAIN, "%s / %s", wave_show_count(counts[0]).text,
                       wave_show_count(counts[1]).text);
}

static void print_table(const comparison_t *comparison)
{
    g_autoptr(text_table_t) table = text_table_new("rllrrl");
    g_autofree char *headings = g_strdup_printf(
        "Lane|%s|%s|Frames|Bits|Result", comparison->files[0].label, comparison->files[1].label);
    text_table_headings(table, headings);
    for (size_t i = 0; i < comparison->lane_count; i++) {
        const compared_lane_t *lane = &comparison->lanes[i];
        text_table_add(table, STYLE_PLAIN, "%zu", i);
        for (unsigned side = 0; side < 2; side++)
            text_table_add(table, STYLE_PLAIN, "%s", lane->names[side] ? lane->names[side] : "-");
        add_pair_of_counts(table, lane->diff.frames);
        add_pair_of_counts(table, lane->diff.bits);
        g_autoptr(GString) result = g_string_new(NULL);
        for (size_t k = 0; k < lane->diff.difference_count; k++)
            g_string_append_printf(result, "%s%s", k ? ", " : "",
                                   ws_diff_kind_name(lane->diff.differences[k].kind));
        if (!result->len)
            g_string_append(result, lane->diff.verdict == WS_PASS ? "same" : "inconclusive");
        text_table_add(table, verdict_style(lane->diff.verdict), "%s", result->str);
    }
    text_table_print(table);
}

/* Prints when a difference first happens, and how often. */
static void print_extent(const comparison_t *comparison, const ws_lane_diff_t *lane,
                         const ws_difference_t *difference)
{
    static const char *const nouns[WS_DIFF_KIND_COUNT] = {
        [WS_DIFF_TIMING] = "bits", [WS_DIFF_PIXEL] = "LEDs", [WS_DIFF_FRAME_LENGTH] = "frames"};
    if (!nouns[difference->kind])
        return;
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "    at %s in %s, %s in %s", ws_show_instant(difference->time[0]).text,
                    comparison->files[0].label, ws_show_instant(difference->time[1]).text,
                    comparison->files[1].label);
    if (difference->count > 1)
        g_string_append_printf(line, "; %s %s differ", wave_show_count(difference->count).text,
                               nouns[difference->kind]);
    if (difference->count > 1 && difference->kind == WS_DIFF_TIMING &&
        difference->measure != WS_TIME_PERIOD)
        g_string_append_printf(line, ", by up to %s", wave_show_time(lane->largest_change).text);
    print_styled(stdout, STYLE_FAINT, "%s\n", line->str);
}

static void print_lane(const comparison_t *comparison, size_t index, bool in_full)
{
    const ws_lane_diff_t *lane = &comparison->lanes[index].diff;
    if (lane->verdict == WS_INCONCLUSIVE) {
        g_autofree char *doubt = comparison_describe_lane(comparison, index);
        print_wrapped(0, doubt);
    }
    for (size_t i = 0; i < lane->difference_count; i++) {
        g_autofree char *line = comparison_describe(comparison, index, i);
        print_wrapped(0, line);
        if (!in_full)
            break;
        print_extent(comparison, lane, &lane->differences[i]);
    }
}

static void print_skew(const comparison_t *comparison)
{
    for (size_t i = 0; !comparison->rules.skew_counts && i < comparison->lane_count; i++) {
        wave_time_t skew = comparison->lanes[i].diff.skew;
        if (!skew)
            continue;
        g_autofree char *note = g_strdup_printf(
            "Against the other lanes, lane %zu starts %s %s in %s. That counts only with --skew.",
            i, wave_show_time(llabs(skew)).text, skew > 0 ? "later" : "sooner",
            comparison->files[1].label);
        print_wrapped(0, note);
        return;
    }
}

static bool is_timing_difference(ws_diff_kind_t kind)
{
    return kind == WS_DIFF_TIMING || kind == WS_DIFF_SKEW || kind == WS_DIFF_START_LEVEL ||
           kind == WS_DIFF_END_LEVEL;
}

static void print_verdict(const comparison_t *comparison)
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
    static const char *const words[] = {
        [WS_PASS] = "SAME", [WS_INCONCLUSIVE] = "INCONCLUSIVE", [WS_FAIL] = "DIFFERENT"};
    print_styled(stdout, verdict_style(verdict), "%s", words[verdict]);
    printf(" on %zu of %s", count, ws_show_counted(comparison->lane_count, "lane").text);
    if (verdict == WS_FAIL && only_timing)
        printf(", in timing only: the pixels are the same");
    else if (comparison->rules.pixels_only)
        printf("; only the pixels were compared");
    else if (verdict == WS_PASS && comparison->allowance)
        printf(", to within %s in each pulse", wave_show_time(comparison->allowance).text);
    puts(".");
}

void comparison_print(const comparison_t *comparison)
{
    print_file(&comparison->files[0]);
    print_file(&comparison->files[1]);
    putchar('\n');
    print_table(comparison);
    putchar('\n');
    size_t described = 0;
    for (size_t i = 0; i < comparison->lane_count; i++) {
        if (comparison->lanes[i].diff.verdict != WS_PASS)
            print_lane(comparison, i, described++ < LANES_IN_FULL);
    }
    print_skew(comparison);
    if (comparison_verdict(comparison) != WS_PASS)
        putchar('\n');
    print_verdict(comparison);
}
