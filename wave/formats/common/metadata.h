/* The INI member that describes a sigrok or DSView archive. */
#ifndef WAVE_ZIP_SETTINGS_H
#define WAVE_ZIP_SETTINGS_H

#include "io/zip/archive.h"
#include "wave/format.h"

typedef struct {
    wave_archive_t *archive;
    const char *member;
    const char *section; /* that the calls below look in */
    GKeyFile *keys;      /* the caller unrefs it, even after a failure */
} wave_settings_t;

bool wave_settings_load(wave_settings_t *settings, GError **error);

/* NULL where the key is absent. It need not be UTF-8. */
char *wave_settings_text(const wave_settings_t *settings, const char *key);

/* Leaves *number as it is where the key is absent. */
bool wave_settings_number(const wave_settings_t *settings, const char *key, uint64_t min,
                          uint64_t max, uint64_t *number, GError **error);

/* The numbers N of the keys PREFIXN, as guint64, from the least. */
GArray *wave_settings_numbered(const wave_settings_t *settings, const char *prefix);

/* Adds the channel that the key PREFIXN names. */
bool wave_settings_add_channel(const wave_settings_t *settings, const char *prefix, uint64_t number,
                               wave_capture_t *capture, GError **error);

/* Sets the capture's rate from the key "samplerate", or else from the caller's options, and checks
 * that so many samples fit the range of times. */
bool wave_settings_samplerate(const wave_settings_t *settings, uint64_t sample_count,
                              wave_capture_t *capture, GError **error);

#endif
