/* The formats that are ZIP archives. They all start alike, so a member tells them apart. */
#ifndef WAVE_ZIP_ARCHIVED_H
#define WAVE_ZIP_ARCHIVED_H

#include "io/zip/archive.h"
#include "stream/tracks/tracks.h"
#include "wave/format.h"

/* A format's state starts with this. Its `sniff` is not used. If its open makes tracks, they are
 * read in place of its `start`, `read` and `progress`, and freed for it. */
typedef struct {
    wave_archive_t *archive;
    wave_tracks_t *tracks;
} wave_archived_t;

#endif
