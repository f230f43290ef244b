/* A frame that is cut into transfers passes only if the gap between them is as short as the
 * simulator assumes. */
#ifndef PLANNER_ASSUMED_GAP_H
#define PLANNER_ASSUMED_GAP_H

#include "encode/run.h"
#include "report/report.h"

/* If the run passed with such a gap, says so, with the value at which it would fail and a clock
 * that needs no gap. That clock is proved by a run. */
void report_add_assumed_gap(report_t *report, const job_t *job, const run_t *run);

#endif
