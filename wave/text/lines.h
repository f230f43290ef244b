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

/* The text from the start of the line last given, as far as it has been read ahead. *size is that
 * line's, with its line end. The text is empty if the line had to be converted. */
wave_bytes_t wave_lines_ahead(const wave_lines_t *lines, size_t *size);

/* Skips `count` lines that have been read ahead, each of the size of the last one given. */
void wave_lines_skip(wave_lines_t *lines, size_t count);

/* Whether the line last given is the file's last, and has no line end. */
bool wave_lines_lacks_final_end(const wave_lines_t *lines);

/* The number of the line last given, counted from 1. */
uint64_t wave_lines_number(const wave_lines_t *lines);

#endif
