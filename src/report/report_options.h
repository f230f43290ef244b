/* The options that set the rules and choose the forms of a report. */
#ifndef REPORT_REPORT_OPTIONS_H
#define REPORT_REPORT_OPTIONS_H

#include "report.h"

extern const option_group_t rule_options_without_verdict;
extern const option_group_t rule_options;   /* --max-gap and --strict */
extern const option_group_t report_options; /* --json and --junit */
extern const option_group_t html_options;   /* --html */

/* Applies the options of all three groups. */
bool report_read_rules(const options_t *options, ws_rules_t *rules, GError **error);

/* Writes all that the options ask for, and gives the verdict's status or STATUS_ERROR. */
exit_status_t report_emit(const report_t *report, const options_t *options, GError **error);

#endif
