/* Records or checks one scenario's golden. */
#ifndef GOLDEN_OUTCOME_H
#define GOLDEN_OUTCOME_H

#include "scenario.h"

typedef enum {
    RESULT_SAME,
    RESULT_RECORDED,
    RESULT_STALE,
    RESULT_MISSING,
    RESULT_UNREADABLE,
    RESULT_UNEXPECTED, /* the waveform's verdict is not the one that the scenario expects */
} result_t;

typedef struct {
    const scenario_t *scenario;
    result_t result;
    ws_verdict_t waveform_verdict;
    char *golden_path;
    char *new_path; /* where a failure left the new waveform, or NULL */
    char *message;  /* lines, or NULL */
} outcome_t;

typedef struct {
    bool records;
    const char *keep_folder; /* NULL to leave a new waveform beside its golden */
} golden_mode_t;

/* Fails only where the scenario cannot be run, or a file cannot be written. The outcome must be
 * cleared even then. */
bool run_scenario(const scenario_t *scenario, const golden_mode_t *mode, outcome_t *outcome,
                  GError **error);
void outcome_clear(outcome_t *outcome);

bool outcome_passes(const outcome_t *outcome);
const char *result_name(result_t result);

#endif
