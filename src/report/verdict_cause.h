#ifndef REPORT_VERDICT_CAUSE_H
#define REPORT_VERDICT_CAUSE_H

#include "report.h"

/* The main reason why a report's verdict is not a pass, in a sentence or two. */
char *verdict_cause(const report_t *report);

#endif
