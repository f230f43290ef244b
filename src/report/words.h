/* What the command adds to the checker's explanations. The caller frees every string. */
#ifndef REPORT_WORDS_H
#define REPORT_WORDS_H

#include "report.h"
#include "ws/explain.h"

/* An array of paragraphs about the whole run. */
GPtrArray *run_notes(const report_t *report);

/* "41.67 ns (24 MHz, from the file)" */
char *resolution_words(const report_t *report);

/* Names some of the report's lanes, in order: "D0 to D3 and D7". */
char *lane_names(const report_t *report, const GPtrArray *lanes);

/* Why the lane has its verdict, in a word or two: "gap +2". NULL for a clean pass. */
char *lane_reason(const ws_result_t *lane);

/* For a lane that passes in a run that fails: "but see late-refill". Otherwise NULL. */
char *lane_caveat(const report_t *report, const ws_result_t *lane);

/* What follows the verdict: "on 1 of 4 lanes". */
char *verdict_words(const report_t *report);

#endif
