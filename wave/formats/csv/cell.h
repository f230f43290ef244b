/* What one cell of a capture holds: a level, a voltage, a time, or the heading of a column. */
#ifndef WAVE_CSV_CELL_H
#define WAVE_CSV_CELL_H

#include "wave/text.h"

typedef enum {
    CSV_CELL_VALUE, /* a level or a voltage; NaN for X, and infinite past a scope's range */
    CSV_CELL_EMPTY,
    CSV_CELL_WORDS,
} csv_cell_t;

/* A bare number is multiplied by `scale`. */
csv_cell_t csv_read_value(const char *cell, double scale, float *value);

/* A date and time, kept in two parts since no one number holds it to the picosecond. */
typedef struct {
    int64_t seconds;
    wave_time_t fraction; /* has the sign of the whole */
} csv_timestamp_t;

/* Reads ISO 8601, such as 2022-06-24T18:51:08.852112100+00:00. `decimals` are those printed. */
bool csv_read_timestamp(const char *cell, csv_timestamp_t *timestamp, int *decimals);

/* Whether it could stand in a row of data, as a time or as a value. */
bool csv_could_be_data(const char *cell);

typedef struct {
    bool names_time;   /* "Time [s]", "Zeit" */
    bool names_index;  /* "Sample", "Sequence" */
    bool is_only_unit; /* "Volt", "(us)", "logic" */
    bool has_time_unit;
    bool has_other_unit; /* brackets, with no unit that is known in them */
    int time_power;
    double volts; /* volts per unit, or 0 if the unit is no voltage */
} csv_heading_t;

csv_heading_t csv_read_heading(const char *cell);

#endif
