/* All that a simulation is to do, read from encode's options. */
#ifndef ENCODE_JOB_H
#define ENCODE_JOB_H

#include "board.h"
#include "input/lanes/lane_options.h"
#include "picture.h"

extern const option_group_t timing_options;
extern const option_group_t fault_options;

/* The groups that job_new() reads, for a command's list. */
#define JOB_OPTION_GROUPS                                                                          \
    &lane_options, &chipset_file_options, &picture_options, &wiring_options, &chip_options,        \
        &timing_options, &fault_options

typedef struct {
    lanes_t *lane_list; /* owns the chipsets */
    unsigned lane_count;
    ws_lane_t lanes[MAX_JOB_LANES];
    ledsim_timing_t timings[MAX_JOB_LANES];
    picture_t picture;
    board_t board;
    ledsim_plan_options_t plan_options;
    bool single_buffer;
    wave_time_t jitter;
    uint64_t samplerate_hz; /* 0 for exact edges */
} job_t;

job_t *job_new(const options_t *options, GError **error);
void job_free(job_t *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(job_t, job_free)

void job_set_frames(job_t *job, uint32_t frames);

/* A bus's strips, with no pixels yet. */
void job_strips(const job_t *job, const bus_t *bus, ledsim_strip_t strips[LEDSIM_MAX_LANES]);

/* Plans a bus with other options than the job's. Ports ask the chip for its model, so this must be
 * called inside espsim_run(). */
ledsim_status_t job_plan(const job_t *job, const bus_t *bus, const ledsim_plan_options_t *options,
                         ledsim_plan_t *plan);

#endif
