/* Finds in a compiler's or a linker's output what the simulator lacks, and says it in one line. */
#ifndef BUILD_DIAGNOSIS_H
#define BUILD_DIAGNOSIS_H

#include <glib.h>

/* NULL if the first error is of another kind, such as a mistake in the code. `header_advice`, if
 * it is not NULL, says what to do about a header that is not found. */
char *diagnose_build(const char *output, const char *header_advice);

/* The output's first error, on one line. */
char *first_build_error(const char *output);

/* The bare name of the first symbol that a linker misses, or NULL. */
char *missing_symbol(const char *output);

/* Writes paths under the current folder as relative ones. */
char *shorten_paths(const char *text);

#endif
