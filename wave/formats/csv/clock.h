/* Recovers the sampling clock behind a capture's printed times, and with it the resolution. */
#ifndef WAVE_CSV_CLOCK_H
#define WAVE_CSV_CLOCK_H

#include "formats/csv/rows.h"
#include "wave/grid.h"

typedef struct {
    enum {
        CSV_CLOCK_AS_READ,
        CSV_CLOCK_EVEN,    /* each row is a sample */
        CSV_CLOCK_SNAPPED, /* each row lies on a sample, but for the rounding of its last digit */
    } kind;
    csv_period_t period;
    wave_time_t digit;
    wave_time_t anchor; /* a time on a sample; it moves as the rows are read */

    wave_time_t resolution;
    wave_resolution_source_t resolution_source;
    uint64_t samplerate_hz; /* as in wave_info_t */
} csv_clock_t;

/* The true time of a row. Each pass starts from a fresh copy of the clock. */
wave_time_t csv_clock_time(csv_clock_t *clock, uint64_t row, wave_time_t printed);

/* What the first pass learns of the times. */
typedef struct {
    wave_grid_t *grid;
    double min_period_ps, max_period_ps; /* the periods that put a sample on every row */
    double first_tolerance_ps;
    uint64_t edge_rows;
    int largest[2]; /* the magnitude of the edges' times, without and with an exponent */
} csv_timing_t;

csv_timing_t csv_timing_new(void);
void csv_timing_clear(csv_timing_t *timing);

/* Takes the last `count` rows that were read. One has an edge if its `toggled` is not 0. */
void csv_timing_add(csv_timing_t *timing, const csv_rows_t *rows, const wave_change_t *changes,
                    size_t count);

bool csv_timing_is_even(const csv_timing_t *timing);

/* Chooses the clock, after the last row. `is_sampled` says that the capture holds voltages, so that
 * each row is certainly a sample. */
csv_clock_t csv_timing_clock(csv_timing_t *timing, const csv_rows_t *rows, bool is_sampled);

#endif
