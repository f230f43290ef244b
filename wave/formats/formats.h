/* The list of formats, as words for a message. wave/format.h declares the list itself. */
#ifndef WAVE_FORMATS_H
#define WAVE_FORMATS_H

#include "wave/format.h"

/* The endings of the formats that pass a test, each after `prefix`: ".sr, .dsl or .sal". */
char *wave_list_endings(bool (*is_wanted)(const wave_format_t *format), const char *prefix);

#endif
