/* Adds the outcome of a cross-check to a report, as notes and as its JSON member "cross_check". */
#ifndef VERIFY_CROSS_CHECK_REPORT_H
#define VERIFY_CROSS_CHECK_REPORT_H

#include "report/report.h"
#include "stock_lane.h"

/* There is a tally for each of the report's lanes. */
void report_cross_check(report_t *report, const stock_tally_t *tallies, uint64_t samplerate_hz);

/* The stock decoder could not be run. */
void report_cross_check_failure(report_t *report, const char *reason);

#endif
