/* What a run adds to a report. */
#ifndef ENCODE_RUN_REPORT_H
#define ENCODE_RUN_REPORT_H

#include "report/report.h"
#include "run.h"

/* Adds the plan, and each limit that the run hit. */
void report_add_run(report_t *report, const job_t *job, const run_t *run);

#endif
