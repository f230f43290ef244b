/* Tells what a channel carries. Whatever might be LED data counts as that, since a broken lane that
 * was skipped would be a false pass. */
#ifndef SURVEY_H
#define SURVEY_H

#include "ws/results.h"

typedef struct {
    wave_time_t resolution;
    wave_time_t slow_from; /* no LED bit has both levels last this long */
    bool is_certain;       /* of LED data, so no more edges are needed */
    bool has_short_pulse;
    uint64_t edges;
    wave_time_t last_edge, last_high;
    unsigned bit_run;
    uint64_t fast_cycles, bit_cycles;
    wave_time_t fast_high_min, fast_high_max, fast_high_sum, fast_period_sum;
    wave_time_t slow_high, slow_period; /* of the latest slow cycle */
    uint64_t slow_run, slow_changes;    /* cycles of that period, and changes of width among them */
} survey_t;

void ws_survey_edge(survey_t *survey, wave_time_t time, bool rises);

/* A stretch of unknown level, begun inside the capture. */
void ws_survey_unknown(survey_t *survey, wave_time_t length);

ws_signal_t ws_survey_signal(const survey_t *survey);

#endif
