/* What a report says about a finished check, in whichever form. The caller frees every string. */
#ifndef WS_EXPLAIN_H
#define WS_EXPLAIN_H

#include "ws/check.h"
#include "ws/phrases.h"

/* What was measured against what is allowed, where, how often and how regularly. The first gives a
 * sentence a line, and the second a paragraph. */
char *ws_finding_lines(const ledsim_check_t *check, const ws_result_t *lane,
                       const ws_finding_t *finding);
char *ws_finding_what(const ledsim_check_t *check, const ws_result_t *lane,
                      const ws_finding_t *finding);

/* What the LEDs will likely do. May be NULL. */
char *ws_finding_effect(const ws_result_t *lane, const ws_finding_t *finding);

/* The likely cause, and what to try. May be NULL. */
char *ws_finding_cause(const ledsim_check_t *check, const ws_result_t *lane,
                       const ws_finding_t *finding);

/* All three as one paragraph. */
char *ws_finding_message(const ledsim_check_t *check, const ws_result_t *lane,
                         const ws_finding_t *finding);

/* Why a lane is inconclusive, and what would settle it. NULL for any other lane. */
char *ws_inconclusive_words(const ws_result_t *lane);

/* Arrays of paragraphs: what else there is to say about a lane, and about the whole capture. */
GPtrArray *ws_lane_notes(const ledsim_check_t *check, const ws_result_t *lane);
GPtrArray *ws_check_notes(const ledsim_check_t *check);

/* Appends a paragraph for each reason for which channels were skipped. */
void ws_add_skipped_notes(GPtrArray *notes, const ledsim_check_t *check);

/* The other revisions of the lane's family on which ws_fit() gives this verdict. The array holds
 * their names, which it does not own. */
GPtrArray *ws_family_names(const ledsim_check_t *check, const ws_result_t *lane, ws_verdict_t fit);

#endif
