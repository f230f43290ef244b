/* What one cell of a capture holds: a level, a voltage, a bus, or the heading of a column. */
#ifndef WAVE_CSV_CELL_H
#define WAVE_CSV_CELL_H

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

/* A column that holds several bits in each cell. */
typedef struct {
    unsigned forms; /* a bit for each way of writing numbers that it may use; 0 if it is no bus */
    unsigned width; /* 0 if it is not stated */
    int last_index; /* that of the lowest bit */
    bool counts_up; /* as in [0:7] */
} csv_bus_t;

/* Returns those of the bus's forms that the cell fits, and sets `bits`, lowest first, by the
 * likeliest. *count is how many were set, which is 0 for an unknown value. */
unsigned csv_read_bus(const char *cell, const csv_bus_t *bus, uint8_t *bits, unsigned *count);

typedef struct {
    bool names_time;   /* "Time [s]", "Zeit" */
    bool names_index;  /* "Sample", "Sequence" */
    bool is_only_unit; /* "Volt", "(us)", "logic", "HEX" */
    bool has_time_unit;
    bool has_other_unit; /* brackets, with no unit that is known in them */
    int time_power;
    double volts;  /* volts per unit, or 0 if the unit is no voltage */
    csv_bus_t bus; /* "data[7:0]", "data[7..0]", "Data[Hex]", "HEX" */
} csv_heading_t;

csv_heading_t csv_read_heading(const char *cell);

#endif
