/* A run's plans, as figures, text and JSON. */
#ifndef ENCODE_PLAN_VIEW_H
#define ENCODE_PLAN_VIEW_H

#include <jansson.h>

#include "run.h"

/* A 24 MHz analyser can confirm a margin this wide, since it is more than one sample. */
#define PROVABLE_MARGIN (50 * WAVE_NS)

/* The clocks that a search tries, from 40 down to 1 MHz, are whole divisions of 480 MHz. Every
 * chip's source clocks divide that rate, so their own divisions are among these. */
#define COMMON_SOURCE_HZ 480000000u
#define MIN_COMMON_DIVISOR 12u
#define MAX_COMMON_DIVISOR 480u

/* Prints megahertz as --clock takes them, with enough digits to be exact to the hertz. */
#define CLOCK_FORMAT "%.10gMHz"

/* The figures of all buses together. */
typedef struct {
    uint64_t buffer_bytes; /* of one frame */
    uint64_t memory_bytes; /* all that the drivers allocated */
    double bus_bytes_per_s;
    uint32_t transfers;     /* in a frame, on the bus that has most */
    espsim_memory_t memory; /* PSRAM, if any buffer is there */
    double frames_per_s;
} run_totals_t;

run_totals_t run_totals(const job_t *job, const run_t *run);

/* "internal RAM", "octal PSRAM" */
const char *memory_title(espsim_memory_t memory);

/* "7/17/26": the slots for which a 0 and a 1 are high, and the slots in a bit. Lanes that differ
 * are each listed. */
char *plan_slots_cell(const ledsim_plan_t *plan);

/* The same in words: "a 0 is high for 7 slots and a 1 for 17, of 26". */
char *plan_slots_sentence(const ledsim_plan_t *plan);

/* How far the worst lane's high times are inside their windows. Negative if they are outside. */
wave_time_t plan_margin(const ledsim_plan_t *plan);

json_t *run_plan_json(const job_t *job, const run_t *run);

#endif
