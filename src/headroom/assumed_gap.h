/* A frame that is cut into transfers passes only if the gap between them is as short as the
 * simulator assumes. A report of such a pass says so. */
#ifndef HEADROOM_ASSUMED_GAP_H
#define HEADROOM_ASSUMED_GAP_H

#include "trial.h"

typedef struct {
    const char *bus;
    wave_time_t length;
    const char *assumption;    /* that sets the length, as --assume names it */
    wave_time_t assumed;       /* its value */
    wave_time_t slack;         /* by which that must grow for the run to fail */
    uint32_t gapless_clock_hz; /* 0: none is known */
} assumed_gap_t;

/* By how much the lane's longest pause must grow for the lane to fail. */
wave_time_t lane_pause_slack(const report_t *report, const ws_result_t *lane);

/* Adds a note, which ends with the sentence `cure`, and the JSON member. */
void report_add_gap(report_t *report, const assumed_gap_t *gap, const char *cure);

/* For a design whose layout is not known. If it passed with one of the run's gaps inside a frame,
 * finds the assumption that sets that gap by running it again, and reports it. */
void report_add_noted_gap(report_t *report, const headroom_design_t *design,
                          const espsim_config_t *chip, const espsim_result_t *run);

#endif
