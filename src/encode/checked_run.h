#ifndef ENCODE_CHECKED_RUN_H
#define ENCODE_CHECKED_RUN_H

#include "report/report.h"
#include "run.h"

/* Runs the job, and checks its waveform against the datasheets and the pixels sent. The writer,
 * which may be NULL, gets the waveform too. The job must outlast the report. */
report_t *run_and_check(const job_t *job, wave_sink_t *writer, run_t *run, GError **error);

/* Adds how much of each fault the job survives. */
bool add_job_headroom(report_t *report, const job_t *job, GError **error);

#endif
