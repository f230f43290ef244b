/* Runs a job as firmware would: the core's driver, on the ESP-IDF ports, on the simulated chip. */
#ifndef ENCODE_RUN_H
#define ENCODE_RUN_H

#include "job.h"

typedef struct {
    ledsim_plan_t plan;
    ledsim_esp_state_t state; /* once the port had opened */
    espsim_memory_t memory;   /* where the buffers went */
    size_t memory_bytes;      /* allocated by the driver, and by ESP-IDF for it */
    uint32_t errors;          /* how many the driver returned while sending */
    ledsim_status_t first_error;
} bus_run_t;

typedef struct {
    bus_run_t buses[MAX_JOB_BUSES];
    wave_time_t frame_time;    /* the mean from one frame's start to the next, or else the plan's */
    uint32_t max_buffer_bytes; /* the limit that it took for the buses to fit together, or 0 */
    espsim_result_t chip;
    char log[1024]; /* the start of what the firmware logged */
} run_t;

/* Gives the sink the lanes' pins, as the job's analyser would see them. */
bool run_job(const job_t *job, wave_sink_t *sink, run_t *run, GError **error);

#endif
