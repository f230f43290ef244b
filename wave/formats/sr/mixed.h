/* A mixed-signal .sr stores each analog channel apart from the logic samples, so all are read as
 * tracks. */
#ifndef WAVE_SR_MIXED_H
#define WAVE_SR_MIXED_H

#include "formats/sr/logic.h"
#include "stream/tracks/tracks.h"
#include "wave/format.h"

/* The layout must outlast the tracks. */
void sr_add_logic_track(wave_tracks_t *tracks, wave_archive_t *archive, const sr_layout_t *layout);

/* `number` is the N of the key analogN. */
bool sr_add_analog_track(wave_tracks_t *tracks, wave_archive_t *archive, const sr_layout_t *layout,
                         uint64_t number, wave_capture_t *capture, GError **error);

#endif
