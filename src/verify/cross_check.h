/* --cross-check: a second opinion from sigrok's stock decoder. It never changes a verdict. */
#ifndef VERIFY_CROSS_CHECK_H
#define VERIFY_CROSS_CHECK_H

#include "input/input.h"
#include "report/report.h"

/* Reads the capture again, and adds notes and a JSON member to the report. Fails if the capture
 * cannot be read, or the sigrok module cannot be loaded. */
bool cross_check(input_t *input, report_t *report, GError **error);

#endif
