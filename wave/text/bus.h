/* The values of a bus, printed in a radix that may not be stated. */
#ifndef WAVE_TEXT_BUS_H
#define WAVE_TEXT_BUS_H

#include <stdbool.h>
#include <stdint.h>

#define WAVE_MAX_BUS_BITS 1024u

typedef struct {
    unsigned forms; /* a bit for each way of writing numbers that it may use; 0 if it is no bus */
    unsigned width; /* 0 if it is not stated */
    int last_index; /* that of the lowest bit */
    bool counts_up; /* as in [0:7] */
} wave_bus_t;

/* Reads the range of bits at the end of a name, as in "data[7:0]" or "data[7..0]". */
wave_bus_t wave_bus_of_name(const char *name);

/* The forms of a radix such as "hex" or "unsigned", in lower case. 0 for any other word. */
unsigned wave_bus_forms_named(const char *radix);

/* Returns those of the bus's forms that the cell fits, and sets `bits`, lowest first, by the
 * likeliest. *count is how many were set, which is 0 for an unknown value. The bus has at most
 * WAVE_MAX_BUS_BITS. */
unsigned wave_bus_read(const char *cell, const wave_bus_t *bus, uint8_t *bits, unsigned *count);

#endif
