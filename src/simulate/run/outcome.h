/* Words for how a program's run went. */
#ifndef RUN_OUTCOME_H
#define RUN_OUTCOME_H

#include "child.h"
#include "report/report.h"

/* Whether the program stopped against its will, or a note is an error. */
bool child_failed(const child_t *child);

/* Adds the simulator's notes, and what stopped the program, to the report's findings. */
void report_add_outcome(report_t *report, const child_t *child);

#endif
