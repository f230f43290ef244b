/* Two captures compared lane by lane, and the result in words and as JSON. */
#ifndef DIFF_COMPARISON_H
#define DIFF_COMPARISON_H

#include "excerpts.h"
#include "input/input.h"
#include "input/lanes/lanes.h"
#include "wave/quantity.h"
#include "ws/diff.h"

#include <jansson.h>

/* Zero is the default for every field. */
typedef struct {
    ws_diff_rules_t diff;    /* its `lane` and `context` are ignored */
    const lanes_t *lanes;    /* the chipsets and order; NULL to go by the pulses */
    bool channels_chosen[2]; /* every channel of that capture is a lane, even a dead one */
    const char *labels[2];   /* what messages call the two; NULL for "A" and "B" */
    unsigned drawn_lanes;    /* so many of the lanes that differ get excerpts */
} comparison_rules_t;

typedef struct {
    ws_lane_diff_t diff;
    char *names[2];           /* of its channel in each capture; NULL where a capture has none */
    excerpt_t (*excerpts)[2]; /* a pair for each difference, or NULL */
} compared_lane_t;

typedef struct {
    char *label;
    char *file;
    wave_time_t resolution;
    GPtrArray *skipped; /* of char: the channels that were not compared */
} compared_file_t;

typedef struct {
    compared_file_t files[2];
    ws_diff_rules_t rules;
    wave_time_t allowance;
    size_t lane_count; /* at least 1 */
    compared_lane_t *lanes;
} comparison_t;

/* Each fails if a capture cannot be read, or if neither has a bit of LED data. The result keeps
 * no pointer to the arguments. */
comparison_t *compare_inputs(input_t *const inputs[2], const comparison_rules_t *rules,
                             GError **error);
comparison_t *compare_files(const char *path_a, const char *path_b, const comparison_rules_t *rules,
                            GError **error);
void comparison_free(comparison_t *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(comparison_t, comparison_free)

/* The worst lane's verdict. WS_PASS means that the captures are the same. */
ws_verdict_t comparison_verdict(const comparison_t *comparison);

/* "lane 3, frame 1, LED 12, bit 5: T1H 900 ns became 950 ns", of one of a lane's differences. */
char *comparison_describe(const comparison_t *comparison, size_t lane, size_t difference);

/* A line for each of the lane's differences, or for why it is inconclusive, or else "". The last
 * line has no newline. */
char *comparison_describe_lane(const comparison_t *comparison, size_t lane);

/* The same for the first few lanes that are not the same, with a count of the others. */
char *comparison_describe_all(const comparison_t *comparison);

/* "#ff8000", at the lane's depth. */
wave_shown_t comparison_color(const ws_lane_diff_t *lane, const ws_color_t *color);

/* The whole report, to standard output. */
void comparison_print(const comparison_t *comparison);

/* The object that `diff --json` prints. */
json_t *comparison_json(const comparison_t *comparison);

#endif
