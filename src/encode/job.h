/* A job is all that one simulation of ledsim's own driver is to do. */
#ifndef ENCODE_JOB_H
#define ENCODE_JOB_H

#include "board.h"
#include "input/lanes/lanes.h"
#include "picture.h"

typedef struct {
    GArray *lanes;  /* of ledsim_timing_t, repeating over the lanes; NULL for the default */
    char *as_typed; /* that list, for a message to quote */
    ledsim_plan_options_t plan_options;
    bool single_buffer;
} timing_settings_t;

/* How the pins are recorded. All zero gives exact edges. */
typedef struct {
    wave_time_t jitter;
    uint64_t samplerate_hz;
} probe_settings_t;

/* What the user asked for, on a command line or in a scenario. */
typedef struct {
    lanes_t *lanes;
    picture_t picture;
    board_settings_t board;
    timing_settings_t timing;
    probe_settings_t probe;
    ws_rules_t rules; /* by which the waveform is checked */
} job_settings_t;

void job_settings_clear(job_settings_t *settings);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(job_settings_t, job_settings_clear)

/* The settings, worked out for each lane. It owns nothing, so a search may copy it and vary its
 * clock, frames or faults. */
typedef struct {
    const job_settings_t *settings;
    unsigned lane_count;
    ws_lane_t lanes[MAX_JOB_LANES];
    ledsim_timing_t timings[MAX_JOB_LANES];
    picture_t picture;
    board_t board;
    ledsim_plan_options_t plan_options;
} job_t;

/* Refuses settings that do not fit together. They must outlast the job. */
bool job_init(job_t *job, const job_settings_t *settings, GError **error);

void job_set_frames(job_t *job, uint32_t frames);

bool job_has_two_buffers(const job_t *job, const bus_t *bus);

/* Describes a bus's strips to the driver, with no pixels yet. */
void job_strips(const job_t *job, const bus_t *bus, ledsim_strip_t strips[LEDSIM_MAX_LANES]);

/* Plans a bus with other options than the job's. Ports ask the chip for its model, so this must be
 * called inside espsim_run(). */
ledsim_status_t job_plan(const job_t *job, const bus_t *bus, const ledsim_plan_options_t *options,
                         ledsim_plan_t *plan);

#endif
