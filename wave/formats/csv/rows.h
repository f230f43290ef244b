/* The rows of a capture's data, each with its time. Times never run backwards here. */
#ifndef WAVE_CSV_ROWS_H
#define WAVE_CSV_ROWS_H

#include "formats/csv/layout.h"

/* A sample period. Where the rate is whole, times are exactly those of wave_sample_time. */
typedef struct {
    double period_ps;
    uint64_t rate_hz; /* or 0 */
} csv_period_t;

csv_period_t csv_period(double period_ps);

/* False past WAVE_MAX_TIME. */
bool csv_period_time(csv_period_t period, wave_time_t start, uint64_t sample, wave_time_t *time);

/* How finely times are printed. Programs drop trailing zeros, so this is gathered over many
 * rows. */
typedef struct {
    int finest_power; /* of the last digit, in picoseconds */
    int max_digits;
    bool keeps_zeros; /* trailing zeros are printed, so the number of decimals is fixed */
} csv_precision_t;

typedef struct {
    wave_source_t *source;
    const csv_layout_t *layout;
    wave_table_t *table;
    csv_period_t period;
    csv_precision_t precision[2]; /* without and with an exponent; kept over a restart */

    /* The row last read. Its count is 0 at the end. */
    wave_row_t row;
    uint64_t index;
    wave_time_t time;
    int magnitude; /* the time as printed is below 10^magnitude picoseconds */
    bool scientific;
    int last_power; /* its last digit is worth 10^last_power picoseconds */
    int decimals;   /* or -1 if the last digits of later times need a full reading */

    wave_time_t first_time;
    wave_timestamp_t origin; /* what counts as zero */
    int64_t first_sample;
    bool has_timestamps;
    bool accumulates;     /* libsigrok up to 0.5 adds up a period that it has rounded down */
    char mark;            /* the decimal mark of the times, once one is seen */
    uint64_t unsure_line; /* the first line with an ambiguous time such as "1,250" */
    bool mark_is_sure;
} csv_rows_t;

/* `rows` starts as zeros. This may be called again, to start over. */
bool csv_rows_start(csv_rows_t *rows, wave_source_t *source, const csv_layout_t *layout,
                    GError **error);
void csv_rows_clear(csv_rows_t *rows);

bool csv_rows_next(csv_rows_t *rows, GError **error);

/* Takes the rows that are like the one just read, as wave_table_take_like_rows does, but gives each
 * its time. Afterwards the index and the time are those of the last. `bits` has an entry for each
 * cell. Returns the number of changes, which is at most CSV_LIKE_ROWS. */
size_t csv_rows_take_like(csv_rows_t *rows, const uint32_t *bits, wave_change_t *changes);
#define CSV_LIKE_ROWS 2048u

/* The value in picoseconds of the last digit of a time of that magnitude, judging by the rows read
 * so far. It is at least 1. */
wave_time_t csv_rows_digit(const csv_rows_t *rows, int magnitude, bool scientific);

static inline csv_cell_t csv_rows_value(const csv_rows_t *rows, const csv_column_t *column,
                                        float *value)
{
    return csv_read_value(wave_row_cell(&rows->row, column->column),
                          column->volts != 0 ? column->volts : 1, value);
}

/* The bit for the column at that index, or 0 if its cells always need a full reading. */
static inline uint32_t csv_column_bit(const csv_column_t *column, size_t index)
{
    bool is_plain =
        !column->is_marker && !column->bus.forms && (column->volts == 0 || column->volts == 1);
    return is_plain && index < WAVE_GROUP_CHANNELS ? 1u << index : 0;
}

#endif
