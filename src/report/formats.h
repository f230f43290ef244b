/* The forms that a report takes. */
#ifndef REPORT_FORMATS_H
#define REPORT_FORMATS_H

#include "cli/terminal.h"
#include "report.h"
#include "report/output/junit.h"

void report_print_text(const report_t *report);

/* The chipset that all lanes have, or NULL. */
const ledsim_chipset_t *sole_chipset(const report_t *report);

/* A row a lane. A sole chipset gets no column, so that the table fits 80 columns. */
void report_print_table(const report_t *report);

/* The last line of a report: the verdict in capitals, and then the words. */
void print_verdict_line(ws_verdict_t verdict, const char *words);

style_t verdict_style(ws_verdict_t verdict);

json_t *report_to_json(const report_t *report);

void report_add_to_junit(const report_t *report, junit_t *junit);
bool report_write_junit(const report_t *report, const char *path, GError **error);
bool report_write_html(const report_t *report, const char *path, GError **error);

#endif
