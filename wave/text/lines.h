/* The one place where text is decoded: a source as lines of UTF-8, whatever its encoding and line
 * ends. Memory does not grow with the source. */
#ifndef WAVE_TEXT_LINES_H
#define WAVE_TEXT_LINES_H

#include "wave/source.h"

#define WAVE_MAX_LINE_SIZE ((size_t)1 << 20)

typedef struct wave_lines wave_lines_t;

/* Reads from the source's start, and does not own it. */
wave_lines_t *wave_lines_new(wave_source_t *source, GError **error);
void wave_lines_free(wave_lines_t *lines);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(wave_lines_t, wave_lines_free)

/* The next line without its end, or NULL after the last. It may be changed in place, and lasts
 * until the next call. */
bool wave_lines_next(wave_lines_t *lines, char **line, GError **error);

/* How many of the lines after the next are the same as it, as far as they have been read ahead. */
size_t wave_lines_count_repeats(const wave_lines_t *lines);

/* Skips `count` lines, which must be identical and have been read ahead. */
void wave_lines_skip(wave_lines_t *lines, size_t count);

/* Whether the line last given is the file's last, and has no line end. */
bool wave_lines_lacks_final_end(const wave_lines_t *lines);

/* The number of the line last given, counted from 1. */
uint64_t wave_lines_number(const wave_lines_t *lines);

#endif
