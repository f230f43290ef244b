/* A comparison as a report for the terminal. */
#include "summary.h"

#include "cli/terminal.h"
#include "report/formats.h"
#include "report/words.h"

/* Further lanes get only their first difference, so that the report stays about a screen. */
#define LANES_IN_FULL 3u

/* Takes the text, which may be NULL. */
static void print_paragraph(char *text)
{
    if (text)
        print_wrapped(0, text);
    g_free(text);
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
        g_autofree char *frames = pair_of_counts(lane->diff.frames);
        g_autofree char *bits = pair_of_counts(lane->diff.bits);
        g_autofree char *result = lane_result_words(&lane->diff);
        text_table_add(table, STYLE_PLAIN, "%s", frames);
        text_table_add(table, STYLE_PLAIN, "%s", bits);
        text_table_add(table, verdict_style(lane->diff.verdict), "%s", result);
    }
    text_table_print(table);
}

/* Prints when a difference first happens, and how often. */
static void print_extent(const comparison_t *comparison, const ws_lane_diff_t *lane,
                         const ws_difference_t *difference)
{
    if (difference->kind != WS_DIFF_TIMING && difference->kind != WS_DIFF_PIXEL &&
        difference->kind != WS_DIFF_FRAME_LENGTH)
        return;
    g_autofree char *extent = difference_extent_words(lane, difference);
    print_styled(stdout, STYLE_FAINT, "    at %s in %s, %s in %s%s%s\n",
                 ws_show_instant(difference->time[0]).text, comparison->files[0].label,
                 ws_show_instant(difference->time[1]).text, comparison->files[1].label,
                 extent ? "; " : "", extent ? extent : "");
}

static void print_lane(const comparison_t *comparison, size_t index, bool in_full)
{
    const ws_lane_diff_t *lane = &comparison->lanes[index].diff;
    if (lane->verdict == WS_INCONCLUSIVE)
        print_paragraph(comparison_describe_lane(comparison, index));
    for (size_t i = 0; i < lane->difference_count; i++) {
        print_paragraph(comparison_describe(comparison, index, i));
        if (!in_full)
            break;
        print_extent(comparison, lane, &lane->differences[i]);
    }
}

void comparison_print(const comparison_t *comparison)
{
    print_paragraph(compared_file_words(&comparison->files[0]));
    print_paragraph(compared_file_words(&comparison->files[1]));
    putchar('\n');
    print_table(comparison);
    putchar('\n');
    size_t described = 0;
    for (size_t i = 0; i < comparison->lane_count; i++) {
        if (comparison->lanes[i].diff.verdict != WS_PASS)
            print_lane(comparison, i, described++ < LANES_IN_FULL);
    }
    print_paragraph(comparison_skew_note(comparison));
    ws_verdict_t verdict = comparison_verdict(comparison);
    if (verdict != WS_PASS)
        putchar('\n');
    g_autofree char *scope = comparison_scope_words(comparison);
    print_styled(stdout, verdict_style(verdict), "%s", comparison_heading(comparison));
    printf(" %s.\n", scope);
}
