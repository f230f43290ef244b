/* Random access to a file's bytes as they are stored, before any gzip is undone. What comes from a
 * pipe is kept in a scratch file as it arrives, so that it can be read again. */
#ifndef WAVE_STORED_H
#define WAVE_STORED_H

#include "wave/stream.h"

typedef struct {
    const char *name;
    int file;
    int pipe;      /* -1 once all the bytes are in `file` */
    uint64_t size; /* so far */
} wave_stored_t;

/* Close it even if this fails. `name` is for messages, and must outlast it. */
bool wave_stored_open(wave_stored_t *stored, const char *path, const char *name, GError **error);
void wave_stored_close(wave_stored_t *stored);

/* The offset is at most the size so far. *got is 0 only at the end. */
bool wave_stored_read(wave_stored_t *stored, uint64_t offset, void *buffer, size_t size,
                      size_t *got, GError **error);

#endif
