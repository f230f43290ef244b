/* A run's plans, as figures, text and JSON. */
#ifndef ENCODE_PLAN_VIEW_H
#define ENCODE_PLAN_VIEW_H

#include <jansson.h>

#include "run.h"

/* More than a sample of a 24 MHz analyser, which can then prove the result. */
#define PROVABLE_MARGIN (50 * WAVE_NS)

/* For megahertz, as --clock takes them: no hertz is lost. */
#define CLOCK_FORMAT "%.10gMHz"

/* Over all buses. */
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

/* "7/17/26": slots that a 0 and a 1 are high, and of a bit. Lanes that differ are each listed. */
char *plan_slots_text(const ledsim_plan_t *plan);

/* Of the worst lane's high times. */
wave_time_t plan_margin(const ledsim_plan_t *plan);

/* The slots that each end of a raster's line adds to a low. 0 on other buses. */
uint32_t plan_stretch_slots(const bus_t *bus, const ledsim_plan_t *plan);

json_t *run_plan_json(const job_t *job, const run_t *run);

#endif
