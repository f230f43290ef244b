/* The steps of a diff: survey each stream, pair the lanes, then compare each pair's bits. */
#ifndef WS_DIFF_STEPS_H
#define WS_DIFF_STEPS_H

#include "ws/diff.h"

/* A lane, and how to decode it in each stream. */
typedef struct {
    size_t channel[2];
    bool is_silent[2]; /* known to have no edge */
    bool is_twin;      /* the two channels have the same edges, and are read alike */
    ledsim_chipset_t chipset[2];
    const char *order;
} ws_pair_t;

/* first_pass.c: an array of ws_pair_t, or NULL if reading fails. */
GArray *ws_diff_survey(const ws_stream_t streams[2], const ws_diff_rules_t *rules, GError **error);

/* What is left of a stream's latest changes. */
typedef struct {
    const wave_change_t *changes;
    size_t count;
    bool ended;
} ws_batch_t;

/* Reads the stream's next batch, and hands the checker that or the stream's end. */
bool ws_diff_feed(const ws_stream_t *stream, ws_checker_t *checker, ws_batch_t *batch,
                  GError **error);

bool ws_diff_begin(const ws_stream_t *stream, ws_checker_t *checker, GError **error);

/* Gives the checker the whole stream. */
bool ws_diff_replay(const ws_stream_t *stream, ws_checker_t *checker, GError **error);

/* twins.c */
typedef struct ws_twins ws_twins_t;

ws_twins_t *ws_twins_new(const ws_stream_t streams[2]);
void ws_twins_free(ws_twins_t *twins);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ws_twins_t, ws_twins_free)

/* Takes changes from both batches, until that of a stream which has not ended is empty. */
void ws_twins_compare(ws_twins_t *twins, ws_batch_t batches[2]);

/* Once both streams have ended. */
bool ws_are_twins(const ws_twins_t *twins, const size_t channel[2]);

/* pairing.c: an array of ws_pair_t with only the channels set. `lanes` holds, for each
 * stream, the size_t index of every channel that is a lane. */
GArray *ws_diff_pair(const ws_stream_t streams[2], GArray *const lanes[2], bool in_order);

/* matcher.c: compares the bits of one lane, which come from the two streams in any interleaving
 * and wait in a queue for their counterparts. */
typedef struct ws_matcher ws_matcher_t;

ws_matcher_t *ws_matcher_new(const ws_pair_t *pair, const ws_stream_t streams[2],
                             const ws_diff_rules_t *rules);
void ws_matcher_free(ws_matcher_t *matcher);
void ws_matcher_add(ws_matcher_t *matcher, unsigned side, const ws_bit_t *bits, size_t count);
void ws_matcher_end(ws_matcher_t *matcher, unsigned side);

/* Compares what it can, and tells how many bits of each stream still wait. */
void ws_matcher_run(ws_matcher_t *matcher, size_t waiting[2]);

/* Once both streams have ended and it has run. The verdict is left to the caller.
 * `suits_chipset`: the chipset was given, and both streams' high times fit it. */
ws_lane_diff_t ws_matcher_result(const ws_matcher_t *matcher, bool suits_chipset);

#endif
