/* A run's plans, as figures, text and JSON. */
#ifndef SIMULATION_PLAN_VIEW_H
#define SIMULATION_PLAN_VIEW_H

#include <jansson.h>

#include "run.h"

/* Over all buses. */
typedef struct {
    uint64_t buffer_bytes; /* of one frame */
    uint64_t memory_bytes; /* of all buffers */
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

json_t *run_plan_json(const job_t *job, const run_t *run);

#endif
