/* Sentences about a whole comparison, which the text and the web page share. */
#ifndef DIFF_SUMMARY_H
#define DIFF_SUMMARY_H

#include "comparison.h"

const char *comparison_heading(const comparison_t *comparison); /* "SAME" */

/* What follows that: "on 2 of 8 lanes, in timing only: the pixels are the same". */
char *comparison_scope_words(const comparison_t *comparison);

/* "A: before.vcd, exact" */
char *compared_file_words(const compared_file_t *file);

/* One count, or both where they differ. */
char *pair_of_counts(const uint64_t counts[2]);

/* The kinds of the lane's differences, or else its verdict. */
char *lane_result_words(const ws_lane_diff_t *lane);

/* How often a difference happens, or NULL if only once. */
char *difference_extent_words(const ws_lane_diff_t *lane, const ws_difference_t *difference);

/* Tells of skew that did not count, or is NULL. */
char *comparison_skew_note(const comparison_t *comparison);

#endif
