/* A finished check, as text or JSON on standard output and as the files that the options name.
 *
 *     ws_rules_t rules = lanes_rules(lanes);
 *     report_read_rules(options, &rules, error);
 *     checker = ws_checker_new(..., &rules), and give its sink the stream
 *     report_t *report = report_new("encode", path, checker);
 *     return report_emit(report, options, error);
 */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "cli/command.h"
#include "ws/checker.h"

#include <jansson.h>

extern const option_group_t rule_options;   /* --max-gap and --strict */
extern const option_group_t report_options; /* --json and --junit */
extern const option_group_t html_options;   /* --html */

/* Applies the options of all three groups. */
bool report_read_rules(const options_t *options, ws_rules_t *rules, GError **error);

/* A finding about the whole run, such as a DMA underrun. */
typedef struct {
    char *kind;
    bool is_error;
    char *message;
} run_finding_t;

/* A channel that carries no LED data. */
typedef struct {
    char *name;
    const char *reason;
} skipped_t;

/* Writers read the fields; others use the functions. */
typedef struct {
    char *command;
    char *subject; /* the file, or what was simulated */
    ws_checker_t *checker;
    GPtrArray *lanes;        /* of const ws_result_t */
    GPtrArray *skipped;      /* of skipped_t */
    GPtrArray *headlines;    /* of char: lines above the table */
    GPtrArray *notes;        /* of char: paragraphs below the findings */
    GPtrArray *findings;     /* of run_finding_t */
    const char *known_cause; /* of the lanes' findings, where there is no need to guess */
    const char *rate_origin; /* of a stated resolution, such as "--samplerate" */
    bool chose_lanes;        /* by what the channels carry, since --channels was not given */
    json_t *members;         /* more members of the JSON object */
} report_t;

/* Takes the checker, whose stream has ended, and reports on all of its lanes. The lanes_t that it
 * was set up from must outlast the report. */
report_t *report_new(const char *command, const char *subject, ws_checker_t *checker);
void report_free(report_t *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(report_t, report_free)

void report_add_headline(report_t *report, const char *format, ...) G_GNUC_PRINTF(2, 3);
void report_add_note(report_t *report, const char *format, ...) G_GNUC_PRINTF(2, 3);

void report_add_skipped(report_t *report, const ws_result_t *channel);

/* An error fails the run, and so does a warning under --strict. */
void report_add_finding(report_t *report, const char *kind, bool is_error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Takes the reference to the value. */
void report_add_member(report_t *report, const char *name, json_t *value);

ws_verdict_t report_verdict(const report_t *report);

exit_status_t verdict_status(ws_verdict_t verdict);

/* Writes all that the options ask for, and gives the verdict's status or STATUS_ERROR. */
exit_status_t report_emit(const report_t *report, const options_t *options, GError **error);

#endif
