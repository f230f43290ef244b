/* What one cell of a capture holds: a level, a voltage, or the heading of a column. */
#ifndef WAVE_CSV_CELL_H
#define WAVE_CSV_CELL_H

#include "text/bus.h"
#include "wave/quantity.h"

#define CSV_MAX_CHANNELS 1024u

typedef enum {
    CSV_CELL_VALUE, /* a level or a voltage; NaN for X, and infinite past a scope's range */
    CSV_CELL_EMPTY,
    CSV_CELL_WORDS,
} csv_cell_t;

/* A bare number is multiplied by `scale`. */
csv_cell_t csv_read_value(const char *cell, double scale, float *value);

/* Whether it could stand in a row of data, as a time or as a value. */
bool csv_could_be_data(const char *cell);

typedef struct {
    bool names_time;   /* "Time [s]", "Zeit" */
    bool names_index;  /* "Sample", "Sequence" */
    bool names_field;  /* "Channel", "ID": in decoded results, it says what a row is about */
    bool is_only_unit; /* "Volt", "(us)", "logic", "HEX" */
    bool has_time_unit;
    bool has_other_unit; /* brackets, with no unit that is known in them */
    int time_power;
    double volts;   /* volts per unit, or 0 if the unit is no voltage */
    wave_bus_t bus; /* "data[7:0]", "data[7..0]", "Data[Hex]", "HEX" */
} csv_heading_t;

csv_heading_t csv_read_heading(const char *cell);

#endif
