/* A scenario file: encode's options, and the verdict that they are expected to give. */
#ifndef GOLDEN_SCENARIO_H
#define GOLDEN_SCENARIO_H

#include "encode/job.h"

#define SCENARIO_ENDING ".ini"
#define GOLDEN_ENDING ".vcd"
#define NEW_MARK ".new" /* before the ending of a waveform that a failure leaves */

typedef struct {
    char *path;
    char *name; /* the path without its ending */
    options_t *options;
    job_t *job;
    ws_verdict_t expected;
} scenario_t;

scenario_t *scenario_read(const char *path, GError **error);
void scenario_free(scenario_t *scenario);

#endif
