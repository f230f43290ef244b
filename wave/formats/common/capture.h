/* A capture's channels, with names that are UTF-8 and unique. */
#ifndef WAVE_CAPTURE_H
#define WAVE_CAPTURE_H

#include "wave/format.h"

/* The capture that a format is given is the first member of this. */
typedef struct {
    wave_capture_t capture;
    GArray *channels;     /* of wave_channel_t */
    GStringChunk *texts;  /* all their strings */
    GPtrArray *aliases;   /* their lists of aliases */
    GHashTable *name_use; /* how often each name has been asked for */
} wave_named_capture_t;

void wave_named_capture_init(wave_named_capture_t *named);
void wave_named_capture_clear(wave_named_capture_t *named);

/* Adds a channel as wave_add_channel does. `full_name` and `aliases` may be NULL, and are copied
 * too. */
bool wave_add_scoped_channel(wave_capture_t *capture, const char *name, const char *full_name,
                             const char *const *aliases, GError **error);

#endif
