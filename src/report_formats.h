/* The forms that a report takes. */
#ifndef REPORT_FORMATS_H
#define REPORT_FORMATS_H

#include "report.h"
#include "terminal.h"

void report_print_text(const report_t *report);

/* The table alone, a row a lane. */
void report_print_table(const report_t *report);

style_t verdict_style(ws_verdict_t verdict);

json_t *report_to_json(const report_t *report);

#endif
