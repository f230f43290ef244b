/* Shows the headroom that a report's JSON members hold, if they hold any. */
#ifndef REPORT_HEADROOM_H
#define REPORT_HEADROOM_H

#include "report.h"

void report_print_headroom(const report_t *report);

/* Appends a section of the HTML page. */
void report_add_headroom_markup(GString *out, const report_t *report);

#endif
