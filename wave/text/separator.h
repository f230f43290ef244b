/* Finds what separates the cells of a table. */
#ifndef WAVE_TEXT_SEPARATOR_H
#define WAVE_TEXT_SEPARATOR_H

#include "wave/source.h"

/* Reads the source's first lines. A space stands for any run of spaces. */
bool wave_find_separator(wave_source_t *source, char *separator, GError **error);

/* The separator that a line such as Excel's "sep=;" declares, or 0. */
char wave_declared_separator(const char *line);

#endif
