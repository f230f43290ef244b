/* A finished check, with all that the command adds to it. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "cli/command.h"
#include "ws/check.h"

#include <jansson.h>

/* A finding about the whole run, such as a DMA underrun. */
typedef struct {
    char *kind;
    bool is_error;
    char *message;
    const char *cause; /* a static string, or NULL */
} run_finding_t;

/* Writers read the fields; others use the functions. */
typedef struct {
    char *command;
    char *subject; /* the file, or what was simulated */
    ledsim_check_t *check;
    const ws_checker_t *checker; /* the check's */
    const GPtrArray *lanes;      /* the check's, of const ws_result_t */
    GPtrArray *headlines;        /* of char: lines above the table */
    GPtrArray *notes;            /* of char: paragraphs below the findings */
    GPtrArray *findings;         /* of run_finding_t */
    const char *rate_origin;     /* of a stated resolution, such as "--samplerate" */
    json_t *members;             /* more members of the JSON object */
} report_t;

/* Takes the check, whose stream has ended. The lanes_t that it
 * was set up from must outlast the report. */
report_t *report_new(const char *command, const char *subject, ledsim_check_t *check);
void report_free(report_t *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(report_t, report_free)

void report_add_headline(report_t *report, const char *format, ...) G_GNUC_PRINTF(2, 3);
void report_add_note(report_t *report, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* An error fails the run, and so does a warning under --strict. */
run_finding_t *report_add_finding(report_t *report, const char *kind, bool is_error,
                                  const char *format, ...) G_GNUC_PRINTF(4, 5);

/* Takes the reference to the value. */
void report_add_member(report_t *report, const char *name, json_t *value);

/* The first error about the whole run; NULL if there is none. */
const run_finding_t *report_run_error(const report_t *report);

ws_verdict_t report_verdict(const report_t *report);

exit_status_t verdict_status(ws_verdict_t verdict);

#endif
