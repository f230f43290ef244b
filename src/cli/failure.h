/* Errors that end a command with one line and exit status 2. */
#ifndef CLI_FAILURE_H
#define CLI_FAILURE_H

#include <glib.h>
#include <stdbool.h>

#define CALL_ERROR (g_quark_from_static_string("ledsim-call-error"))

/* Sets the error and yields false. It is a macro so that static analysis can see the false. */
#define FAIL(error, ...) (g_set_error((error), CALL_ERROR, 0, __VA_ARGS__), false)

/* `words` and `endings` are separated by spaces. Letter case does not count. */
bool is_one_of(const char *name, const char *words);
bool has_ending(const char *path, const char *endings);

/* Finds the known name that `name` may be a typo for, or returns NULL. `known` ends in NULL. */
const char *nearest_name(const char *name, const char *const *known);

/* Sets "unknown KIND 'typed'", with the nearest known name or else a short list of them. */
void fail_unknown(GError **error, const char *kind, const char *typed, const char *const *known);

#endif
