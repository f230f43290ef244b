/* Pieces of the report for a person. Lanes with the same to say share it, so that it stays about a
 * screen long. */
#ifndef REPORT_TEXT_PARTS_H
#define REPORT_TEXT_PARTS_H

#include "formats.h"
#include "words.h"

/* With more lanes that differ than this, only the first is described. */
#define DESCRIBED_LANES 3

typedef struct {
    char *text;
    GPtrArray *lanes;
} shared_text_t;

/* An empty array of shared_text_t. */
GPtrArray *shared_texts_new(void);

/* Takes the text, which may be NULL for none. */
void share_text(GPtrArray *texts, char *text, const ws_result_t *lane);

/* With the names of its lanes, unless those are all of `among`. */
char *shared_words(const report_t *report, const shared_text_t *shared, const GPtrArray *among);

void print_indented(const char *label, const char *text);
void print_heading(style_t style, const char *heading, const char *subject);
void print_lanes_heading(const report_t *report, style_t style, const char *heading,
                         const GPtrArray *lanes);

/* text_findings.c: the errors, or else the warnings, each with an empty line after it. */
void print_findings(const report_t *report, bool errors);

#endif
