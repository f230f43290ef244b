/* Makes names from files safe to print. */
#ifndef WAVE_ESCAPE_H
#define WAVE_ESCAPE_H

#include <glib.h>
#include <stdbool.h>

/* Copies the text, with control characters, those that reorder text, and bytes that are not UTF-8
 * written as escapes such as \x1b. */
char *wave_escape(const char *text, bool keep_newlines);

#endif
