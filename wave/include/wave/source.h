/* The bytes of a file or of standard input, unpacked if they are gzip. Even a pipe can rewind. */
#ifndef WAVE_SOURCE_H
#define WAVE_SOURCE_H

#include "wave/stream.h"

/* The most that one peek can ask for. */
#define WAVE_SOURCE_WINDOW ((size_t)1 << 20)
/* This many zero bytes follow what a peek gives, so that a parser may read whole words. */
#define WAVE_SOURCE_PADDING 32u

typedef struct wave_source wave_source_t;

typedef struct {
    const uint8_t *data;
    size_t size;
} wave_bytes_t;

/* "-" is standard input. */
wave_source_t *wave_source_open(const char *path, GError **error);
void wave_source_free(wave_source_t *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(wave_source_t, wave_source_free)

/* The name for messages: the path, or "standard input". */
const char *wave_source_name(const wave_source_t *source);

/* Shows the next bytes without taking them: at least `least`, unless the source ends first, and
 * often many more. They last until the next peek, read or seek. */
bool wave_source_peek(wave_source_t *source, size_t least, wave_bytes_t *bytes, GError **error);

/* Takes bytes that the last peek showed. */
void wave_source_skip(wave_source_t *source, size_t size);

/* Copies the next bytes. *got is less than `size` only at the end of the source. */
bool wave_source_read(wave_source_t *source, void *buffer, size_t size, size_t *got,
                      GError **error);

/* Offsets count unpacked bytes. Seeking to 0 rewinds. */
uint64_t wave_source_offset(const wave_source_t *source);
bool wave_source_seek(wave_source_t *source, uint64_t offset, GError **error);

/* How much has been read, from 0 to 1. */
double wave_source_progress(const wave_source_t *source);

/* A regular file that holds all the unpacked bytes, for pread, or -1. The source keeps it. */
int wave_source_descriptor(wave_source_t *source, GError **error);

/* Sets the error to "NAME: message". */
void wave_source_error(const wave_source_t *source, GError **error, wave_error_t code,
                       const char *format, ...) G_GNUC_PRINTF(4, 5);

/* Sets the error in the same way, and evaluates to false. It is a macro so that static analysis can
 * see that. */
#define WAVE_FAIL(source, error, code, ...)                                                        \
    (wave_source_error((source), (error), (code), __VA_ARGS__), false)

#endif
