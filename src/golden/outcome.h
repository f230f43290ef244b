/* Records or checks one scenario's golden. */
#ifndef GOLDEN_OUTCOME_H
#define GOLDEN_OUTCOME_H

#include "guard.h"

typedef enum {
    RESULT_SAME,
    RESULT_RECORDED,
    RESULT_STALE,
    RESULT_MISSING,
    RESULT_UNREADABLE,
    RESULT_UNEXPECTED,   /* the waveform's verdict is not the one that the scenario expects */
    RESULT_INCONCLUSIVE, /* a capture cannot show that it is the same */
    RESULT_ERROR,        /* the scenario cannot be read or run, or a file cannot be written */
} result_t;

typedef struct {
    const scenario_t *scenario;
    result_t result;
    ws_verdict_t waveform_verdict; /* means nothing after an error */
    char *golden_path;
    char *new_path;       /* where a failure left the new waveform, or NULL */
    char *message;        /* lines, or NULL */
    comparison_t *change; /* from the golden, where diff can see one; else NULL */
    char *remarks;        /* the lines of the message that do not tell of that change, or NULL */
} outcome_t;

typedef struct {
    bool records;
    const char *keep_folder; /* NULL to leave a new waveform beside its golden */
    unsigned drawn_lanes;    /* as in comparison_rules_t */
    const guard_t *guard;
} golden_mode_t;

void run_scenario(const scenario_t *scenario, const golden_mode_t *mode, outcome_t *outcome);
void outcome_clear(outcome_t *outcome);

ws_verdict_t outcome_verdict(const outcome_t *outcome);
const char *result_name(result_t result);

#endif
