/* The first pass over a capture: which columns are channels, their levels, and the time base. */
#ifndef WAVE_CSV_FIRST_PASS_H
#define WAVE_CSV_FIRST_PASS_H

#include "formats/csv/clock.h"
#include "wave/threshold.h"

typedef struct {
    const csv_column_t *column;
    wave_bus_t bus; /* with its form and width settled */
    unsigned bit;   /* a bus has a channel for each, lowest first */
    wave_threshold_t threshold;
    uint64_t last_value; /* the row after which its cells are all empty */
} csv_channel_t;

typedef struct {
    csv_clock_t clock;
    /* The voltages are sampled at uneven times, so each edge is uncertain by the step that leads to
     * it. */
    bool is_uneven;
    bool has_analog;
    size_t channel_count;
    csv_channel_t channels[CSV_MAX_CHANNELS];
} csv_contents_t;

/* Adds the channels to the capture too. */
bool csv_first_pass(wave_capture_t *capture, const csv_layout_t *layout, csv_contents_t *contents,
                    GError **error);

#endif
