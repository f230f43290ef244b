/* Fills in the texts of findings.def. */
#ifndef EXPLAIN_PLACEHOLDERS_H
#define EXPLAIN_PLACEHOLDERS_H

#include "ws/explain.h"

/* A text that is being written about one finding. */
typedef struct {
    const ledsim_check_t *check;
    const ws_result_t *lane;
    const ws_finding_t *finding;
    GString *text;
} writer_t;

#define SAY(writer, ...) g_string_append_printf((writer)->text, __VA_ARGS__)

/* Appends the pattern, with each {placeholder} replaced by what it stands for. */
void ws_say_pattern(const writer_t *writer, const char *pattern);

#endif
