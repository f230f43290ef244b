/* The outcomes of all scenarios, as text, JSON, JUnit or a web page. */
#ifndef GOLDEN_SUMMARY_H
#define GOLDEN_SUMMARY_H

#include "outcome.h"

/* Of each scenario, on the web page. */
#define SUMMARY_DRAWN_LANES 3u

typedef struct {
    const char *subject;      /* the paths that the command was given */
    const GArray *outcomes;   /* of outcome_t */
    const GPtrArray *orphans; /* of char: goldens that have no scenario */
} summary_t;

const outcome_t *summary_outcome(const summary_t *summary, guint index);
ws_verdict_t summary_verdict(const summary_t *summary);

/* Sets the error, and gives false, if any scenario could not be run. */
bool summary_check_ran(const summary_t *summary, GError **error);

char *summary_counts(const summary_t *summary);       /* "3 passed, 1 failed" */
const char *summary_advice(const summary_t *summary); /* a sentence, or "" */
GPtrArray *summary_notes(const summary_t *summary);   /* of char */

void summary_print(const summary_t *summary);
void summary_print_json(const summary_t *summary);
bool summary_write_junit(const summary_t *summary, const char *path, GError **error);
bool summary_write_html(const summary_t *summary, const char *path, GError **error);

#endif
