/* A trial is one run of a design under some faults. The design survives it if the run passes, and
 * has the same pixels as a run without faults. */
#ifndef HEADROOM_TRIAL_H
#define HEADROOM_TRIAL_H

#include "espsim/espsim.h"
#include "report/report.h"

typedef struct {
    espsim_faults_t faults;
    espsim_assumed_t assumed; /* which holds the interrupt latency */
} headroom_trial_t;

typedef struct {
    headroom_trial_t given; /* as the user's options have it */
    /* Runs and checks the design with the trial's faults and assumptions, and writes nothing. The
     * check's rules get the listener, unless they already hold the run to its pixels. NULL, with
     * the error set, counts as a failure of the design. */
    report_t *(*run)(void *context, const headroom_trial_t *trial, const ws_listener_t *listener,
                     GError **error);
    void *context;
    bool is_timed; /* a time limit ends the run, so a fault may change the number of frames */
} headroom_design_t;

/* What a run without faults gave. */
typedef struct baseline baseline_t;

/* The design must outlast it. NULL if the design cannot be run. */
baseline_t *baseline_new(const headroom_design_t *design, const headroom_trial_t *quiet,
                         GError **error);
void baseline_free(baseline_t *baseline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(baseline_t, baseline_free)

/* Why that run does not pass, or NULL if it does. */
const char *baseline_failure(const baseline_t *baseline);

/* How long the shortest lane's bits last in one frame. */
wave_time_t baseline_frame_time(const baseline_t *baseline);

/* Why the design does not survive the trial, or NULL if it does. */
char *trial_failure(const baseline_t *baseline, const headroom_trial_t *trial);

#endif
