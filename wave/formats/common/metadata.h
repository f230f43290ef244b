/* The INI member that describes a sigrok or DSView archive. */
#ifndef WAVE_METADATA_H
#define WAVE_METADATA_H

#include "io/zip/archive.h"
#include "wave/format.h"

typedef struct {
    wave_archive_t *archive;
    const char *member;
    const char *section; /* that the calls below look in */
    GKeyFile *keys;      /* the caller unrefs it, even after a failure */
} wave_metadata_t;

bool wave_metadata_load(wave_metadata_t *metadata, GError **error);

/* A key's value, which need not be UTF-8, or NULL where the key is absent. */
char *wave_metadata_text(const wave_metadata_t *metadata, const char *key);

/* Leaves *number as it is where the key is absent. */
bool wave_metadata_number(const wave_metadata_t *metadata, const char *key, uint64_t min,
                          uint64_t max, uint64_t *number, GError **error);

/* The numbers N of the keys PREFIXN, as guint64, from the least. */
GArray *wave_metadata_numbered(const wave_metadata_t *metadata, const char *prefix);

/* Adds the channel that the key PREFIXN names. */
bool wave_metadata_add_channel(const wave_metadata_t *metadata, const char *prefix, uint64_t number,
                               wave_capture_t *capture, GError **error);

/* Sets the capture's rate from the key "samplerate", or else from the caller's options. It checks
 * that `sample_count` samples end within WAVE_MAX_TIME. */
bool wave_metadata_samplerate(const wave_metadata_t *metadata, uint64_t sample_count,
                              wave_capture_t *capture, GError **error);

#endif
