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

/* The one cause that the evidence supports. Each pointer may be NULL. */
typedef struct {
    const char *name; /* such as "jitter" */
    ws_kind_t root;   /* the lane's finding that shows the fault itself, which may be this one */
    char *why;
    char *fix; /* with no cause, a hint at where to look */
} ws_cause_t;

ws_cause_t ws_finding_cause(const ledsim_check_t *check, const ws_result_t *lane,
                            const ws_finding_t *finding);
void ws_cause_clear(ws_cause_t *cause);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ws_cause_t, ws_cause_clear)

/* Checks a failing capture once more, with each option that a cause might advise. Until then, no
 * option is advised. */
bool ws_try_advice(ledsim_check_t *check, const ws_capture_t *capture, GError **error);

/* What, effect, cause and fix as one paragraph. */
char *ws_finding_message(const ledsim_check_t *check, const ws_result_t *lane,
                         const ws_finding_t *finding);

/* Why a lane is inconclusive, and what would settle it. NULL for any other lane. */
char *ws_inconclusive_words(const ws_result_t *lane);

/* A few words on the same, for a table. */
const char *ws_inconclusive_label(const ws_result_t *lane);

/* Which channels are doubtful, and the --channels that leaves them out. NULL if there are none. */
char *ws_doubtful_words(const ledsim_check_t *check);

/* Arrays of paragraphs: what else there is to say about a lane, and about the whole capture.
 * Routine notes hold on most runs, and would bury the others in a short report. */
GPtrArray *ws_lane_notes(const ledsim_check_t *check, const ws_result_t *lane, bool with_routine);
GPtrArray *ws_check_notes(const ledsim_check_t *check);

/* Appends a paragraph for each reason for which channels were skipped. */
void ws_add_skipped_notes(GPtrArray *notes, const ledsim_check_t *check);

/* The other revisions of the lane's family on which ws_fit() gives this verdict. The array holds
 * their names, which it does not own. */
GPtrArray *ws_family_names(const ledsim_check_t *check, const ws_result_t *lane, ws_verdict_t fit);

#endif
