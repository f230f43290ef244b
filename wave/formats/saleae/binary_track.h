/* One file of a Logic 2 binary export, as a track. */
#ifndef WAVE_SALEAE_BINARY_TRACK_H
#define WAVE_SALEAE_BINARY_TRACK_H

#include "stream/tracks/tracks.h"
#include "wave/format.h"

typedef struct {
    bool is_analog;
    wave_time_t period; /* the sample period, or 0 where the file states none */
} saleae_export_t;

bool saleae_add_track(wave_tracks_t *tracks, wave_source_t *source, wave_capture_t *capture,
                      saleae_export_t *export, GError **error);

#endif
