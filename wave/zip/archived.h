/* The formats that are ZIP archives. They all start alike, so a member tells them apart. */
#ifndef WAVE_ZIP_ARCHIVED_H
#define WAVE_ZIP_ARCHIVED_H

#include "wave/format.h"
#include "zip/archive.h"

/* A format's state starts with this. Its `sniff` is not used. */
typedef struct {
    wave_archive_t *archive;
} wave_archived_t;

extern const wave_format_t wave_sr_format;

#endif
