/* Which column of a capture is the time, how it counts, and which columns may be channels. */
#ifndef WAVE_CSV_LAYOUT_H
#define WAVE_CSV_LAYOUT_H

#include "formats/csv/cell.h"
#include "wave/format.h"
#include "wave/table.h"

typedef enum {
    CSV_TIME_PRINTED, /* as a number, or as a date and time */
    CSV_TIME_INDEX,   /* the sample's number */
    CSV_TIME_SIGROK,  /* whole units, in which libsigrok's rounding must be undone */
    CSV_TIME_NONE,    /* a row is a sample */
} csv_time_t;

typedef struct {
    size_t column;
    char *name;   /* may be empty */
    double volts; /* volts per unit, or 0 if it states no voltage */
    wave_bus_t bus;
    bool is_marker; /* it is known to be no signal, such as a second count of the samples */
} csv_column_t;

typedef struct {
    uint64_t first_line; /* of the data */
    size_t width;        /* no row has more cells */
    csv_time_t time;
    size_t time_column;
    /* Some files give each channel a time column of its own. Each must repeat the first. */
    size_t extra_time_count;
    size_t extra_time_columns[WAVE_MAX_COLUMNS];
    int time_power;   /* the unit is 10^time_power seconds */
    double period_ps; /* of a sample, or 0; never 0 unless the time is printed */
    double start_ps;  /* the time of sample 0, unless the time is printed */
    size_t column_count;
    csv_column_t columns[CSV_MAX_CHANNELS];
} csv_layout_t;

/* `layout` starts as zeros, and is cleared even after a failure. */
bool csv_layout_read(const wave_capture_t *capture, csv_layout_t *layout, GError **error);
void csv_layout_clear(csv_layout_t *layout);

#endif
