/* The first pass over a capture: which columns are channels, their levels, and the time base. */
#ifndef WAVE_CSV_SURVEY_H
#define WAVE_CSV_SURVEY_H

#include "formats/csv/clock.h"
#include "wave/threshold.h"

typedef struct {
    const csv_column_t *column;
    wave_threshold_t threshold;
    uint64_t last_value; /* the row after which its cells are all empty */
} csv_channel_t;

typedef struct {
    csv_clock_t clock;
    /* Each voltage is sampled at uneven times, so an edge is as sure as its own step is short. */
    bool is_uneven;
    size_t channel_count;
    csv_channel_t channels[CSV_MAX_CHANNELS];
} csv_survey_t;

bool csv_survey(const wave_capture_t *capture, const csv_layout_t *layout, csv_survey_t *survey,
                GError **error);

#endif
