/* For formats that store each channel apart: merges their tracks into one stream. */
#ifndef WAVE_TRACKS_H
#define WAVE_TRACKS_H

#include "wave/builder.h"

typedef struct {
    wave_time_t time;
    size_t channel; /* counted from the track's first */
    wave_level_t level;
    bool is_end; /* then only the time counts */
} wave_event_t;

/* A track embeds this as its first member. Its channels are unknown before its first event and
 * after its end. */
typedef struct wave_track wave_track_t;
struct wave_track {
    /* Goes to the first event. */
    bool (*start)(wave_track_t *track, GError **error);
    /* Gives the next event in *event, which starts as zeros. Times never decrease, and a level may
     * repeat. */
    bool (*next)(wave_track_t *track, wave_event_t *event, GError **error);
    /* Frees what it holds, but not the track. May be NULL. */
    void (*close)(wave_track_t *track);
    size_t channel_count;
    double progress;
};

typedef struct wave_tracks wave_tracks_t;

wave_tracks_t *wave_tracks_new(void);
void wave_tracks_free(wave_tracks_t *tracks);

/* Takes ownership of a track that was allocated with g_new. Its channels are numbered after those
 * of the tracks before it. */
void wave_tracks_add(wave_tracks_t *tracks, wave_track_t *track);

/* These work as a format's `start`, `read` and `progress` do. */
bool wave_tracks_start(wave_tracks_t *tracks, GError **error);
bool wave_tracks_read(wave_tracks_t *tracks, wave_builder_t *builder, GError **error);
double wave_tracks_progress(const wave_tracks_t *tracks);

#endif
