/* A track of 32-bit little-endian volts, read as logic levels. */
#ifndef WAVE_TRACKS_ANALOG_H
#define WAVE_TRACKS_ANALOG_H

#include "stream/tracks/tracks.h"
#include "wave/format.h"

/* Where the samples come from. It is embedded as a first member, and freed with the track. */
typedef struct wave_volts wave_volts_t;
struct wave_volts {
    bool (*rewind)(wave_volts_t *volts, GError **error);
    /* Reads exactly `size` bytes. It is never asked to go past the last sample. */
    bool (*read)(wave_volts_t *volts, void *buffer, size_t size, GError **error);
    void (*close)(wave_volts_t *volts); /* may be NULL */

    uint64_t count;
    /* Sample k lies k * stride / rate after the start, and all lie within WAVE_MAX_TIME. */
    wave_time_t start;
    uint64_t stride, rate_hz;
};

/* Reads the samples once, to find their levels. `volts` is taken over, even on failure.
 * `name` is for notes. */
bool wave_tracks_add_analog(wave_tracks_t *tracks, wave_volts_t *volts, const char *name,
                            wave_capture_t *capture, GError **error);

#endif
