/* Lists of strings, and running one as a command. No shell ever sees them. */
#ifndef BUILD_WORDS_H
#define BUILD_WORDS_H

#include "cli/failure.h"

/* An array that owns its strings. */
GPtrArray *words_new(void);
/* The arguments end in NULL. */
void words_add(GPtrArray *words, ...) G_GNUC_NULL_TERMINATED;
void words_add_printf(GPtrArray *words, const char *format, ...) G_GNUC_PRINTF(2, 3);
void words_add_all(GPtrArray *words, const GPtrArray *more);
void words_sort(GPtrArray *words);
bool words_contain(const GPtrArray *words, const char *word);

/* Runs a tool in the C locale, so that its messages can be read. Gives what it printed, or why it
 * could not start, and returns whether it succeeded. Threads may call it at once. */
bool run_tool(const GPtrArray *command, char **output);

#endif
