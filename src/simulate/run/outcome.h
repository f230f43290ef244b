/* Words for how a program's run went. */
#ifndef RUN_OUTCOME_H
#define RUN_OUTCOME_H

#include "child.h"
#include "report/report.h"

/* Whether the program stopped against its will, or a note is an error. */
bool child_failed(const child_t *child);

/* A bit for each GPIO on which a peripheral or software has sent. */
uint64_t child_sending_pins(const child_t *child);

/* Sets the error for a program that sent nothing, with the likeliest reason. */
void explain_silence(const child_t *child, GError **error);

/* Warns of each pin that was set up to send and never did, since no lane shows it. */
void report_add_unused_pins(report_t *report, const child_t *child);

/* Adds the simulator's notes, and what stopped the program, to the report's findings. */
void report_add_outcome(report_t *report, const child_t *child);

#endif
