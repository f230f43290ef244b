/* What encode's report says of a frame that the driver cuts into transfers. */
#ifndef PLANNER_CUT_FRAMES_H
#define PLANNER_CUT_FRAMES_H

#include "encode/run.h"
#include "report/report.h"

/* If the run passed with a gap between transfers, says so, with the value at which it would fail
 * and a clock that needs no gap. That clock is proved by a run. */
void report_add_cut_frames(report_t *report, const job_t *job, const run_t *run);

#endif
