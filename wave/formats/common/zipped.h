/* What the formats that are ZIP archives share. formats/zip.c opens the archive for them. */
#ifndef WAVE_ZIPPED_H
#define WAVE_ZIPPED_H

#include "io/zip/archive.h"
#include "stream/tracks/tracks.h"
#include "wave/format.h"

/* Such a format's state begins with this. If its `open` makes tracks, they are read in place of its
 * `start`, `read` and `progress`, and are freed for it. */
typedef struct {
    wave_archive_t *archive;
    wave_tracks_t *tracks;
} wave_zipped_t;

#endif
