/* Words and numbers as people, spreadsheets and instruments write them. */
#ifndef WAVE_TEXT_H
#define WAVE_TEXT_H

#include "wave/source.h"

#include <inttypes.h>

/* Sets the error to "NAME: line N: message", and evaluates to false. */
#define WAVE_FAIL_AT(source, line, error, format, ...)                                             \
    WAVE_FAIL(source, error, WAVE_ERROR_DAMAGED, "line %" PRIu64 ": " format, (uint64_t)(line),    \
              ##__VA_ARGS__)

/* Cuts spaces from both ends in place, no-break and zero-width ones too. */
char *wave_text_trim(char *text);

/* The form in which words are compared: lower case, full-width letters and typographic minus signs
 * as ASCII, and the micro sign as "u". */
char *wave_text_fold(const char *text);

/* Exactly digits x 10^exponent, so that the exponent also tells how finely it was printed. */
typedef struct {
    uint64_t digits; /* the first 19 significant digits */
    int exponent;
    bool negative;
    bool scientific;    /* written with an exponent */
    char mark;          /* the decimal point or comma, or 0 */
    bool may_be_groups; /* as in "1,250", where the mark could also set off thousands */
    char unit[16];      /* the word after it, folded; often empty */
} wave_number_t;

/* False unless the whole text is a number, with at most one word after it. */
bool wave_number_parse(const char *text, wave_number_t *number);

double wave_number_value(const wave_number_t *number);

/* Rounds the number x 10^power to a whole number. False if its magnitude is past INT64_MAX / 2. */
bool wave_number_scale(const wave_number_t *number, int power, int64_t *value);

#endif
