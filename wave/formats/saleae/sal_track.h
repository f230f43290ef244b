/* A digital member of a .sal: blocks of run lengths. */
#ifndef WAVE_SALEAE_SAL_TRACK_H
#define WAVE_SALEAE_SAL_TRACK_H

#include "io/zip/archive.h"
#include "stream/tracks/tracks.h"
#include "wave/format.h"

#define SAL_EXPORT_ADVICE "in Logic 2, export the raw data as CSV or binary"

/* Adds its track, and sets the capture's rate, which all members must share. */
bool sal_add_track(wave_tracks_t *tracks, wave_archive_t *archive, const wave_member_t *member,
                   wave_capture_t *capture, GError **error);

#endif
