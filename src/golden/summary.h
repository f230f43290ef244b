/* The outcomes of all scenarios, as text, JSON or JUnit. `outcomes` is of outcome_t. */
#ifndef GOLDEN_SUMMARY_H
#define GOLDEN_SUMMARY_H

#include "outcome.h"

unsigned count_failures(const GArray *outcomes);

void summary_print(const GArray *outcomes);
void summary_print_json(const GArray *outcomes);
bool summary_write_junit(const GArray *outcomes, const char *subject, const char *path,
                         GError **error);

#endif
