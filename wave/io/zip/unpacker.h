/* Unpacks a series of members on other threads, ahead of their reader, in bounded memory. */
#ifndef WAVE_ZIP_UNPACKER_H
#define WAVE_ZIP_UNPACKER_H

#include "io/zip/archive.h"

/* A piece has this many spare bytes before it and after it. */
#define WAVE_UNPACKER_MARGIN 256u

typedef struct wave_unpacker wave_unpacker_t;

/* `members` holds wave_member_t, and must outlast it. */
wave_unpacker_t *wave_unpacker_new(wave_archive_t *archive, const GArray *members);
void wave_unpacker_free(wave_unpacker_t *unpacker);

/* The next piece, which may be empty, and is the caller's until the next call. *data is NULL at the
 * end. */
bool wave_unpacker_next(wave_unpacker_t *unpacker, uint8_t **data, size_t *size, GError **error);

#endif
