#include "stream/tracks/tracks.h"

#include "stream/builder_state.h"

#define EVENTS_PER_READ 65536u

typedef struct {
    wave_track_t *track;
    size_t first_channel;
    wave_event_t event; /* the next */
} cursor_t;

struct wave_tracks {
    /* The cursors lie in three runs: a min-heap, by time, of the tracks that are still running; the
     * tracks that ended at the builder's time; and those that ended earlier. */
    GArray *cursors;
    size_t running, just_ended;
    size_t channel_count;
    wave_time_t time;
};

static cursor_t *cursor_at(const wave_tracks_t *tracks, size_t index)
{
    return &g_array_index(tracks->cursors, cursor_t, index);
}

wave_tracks_t *wave_tracks_new(void)
{
    wave_tracks_t *tracks = g_new0(wave_tracks_t, 1);
    tracks->cursors = g_array_new(FALSE, FALSE, sizeof(cursor_t));
    return tracks;
}

void wave_tracks_free(wave_tracks_t *tracks)
{
    if (!tracks)
        return;
    for (size_t i = 0; i < tracks->cursors->len; i++) {
        wave_track_t *track = cursor_at(tracks, i)->track;
        if (track->close)
            track->close(track);
        g_free(track);
    }
    g_array_unref(tracks->cursors);
    g_free(tracks);
}

void wave_tracks_add(wave_tracks_t *tracks, wave_track_t *track)
{
    cursor_t cursor = {.track = track, .first_channel = tracks->channel_count};
    g_array_append_val(tracks->cursors, cursor);
    tracks->channel_count += track->channel_count;
}

static void swap(cursor_t *a, cursor_t *b)
{
    cursor_t held = *a;
    *a = *b;
    *b = held;
}

static void sift_down(wave_tracks_t *tracks, size_t index)
{
    cursor_t *heap = cursor_at(tracks, 0);
    for (size_t child; (child = 2 * index + 1) < tracks->running; index = child) {
        child += child + 1 < tracks->running && heap[child + 1].event.time < heap[child].event.time;
        if (heap[index].event.time <= heap[child].event.time)
            break;
        swap(&heap[index], &heap[child]);
    }
}

static bool fetch(cursor_t *cursor, GError **error)
{
    cursor->event = (wave_event_t){0};
    return cursor->track->next(cursor->track, &cursor->event, error);
}

bool wave_tracks_start(wave_tracks_t *tracks, GError **error)
{
    tracks->running = tracks->cursors->len;
    tracks->just_ended = 0;
    for (size_t i = tracks->running; i-- > 0;) {
        cursor_t *cursor = cursor_at(tracks, i);
        if (!cursor->track->start(cursor->track, error) || !fetch(cursor, error))
            return false;
        sift_down(tracks, i);
    }
    return true;
}

/* A track that has ended becomes unknown, but only once another track goes on past its end.
 * Otherwise every capture would end with unknown levels. */
static void advance(wave_tracks_t *tracks, wave_builder_t *builder, wave_time_t time)
{
    for (; time > tracks->time && tracks->just_ended > 0; tracks->just_ended--) {
        const cursor_t *ended = cursor_at(tracks, tracks->running + tracks->just_ended - 1);
        wave_builder_set_range(builder, ended->first_channel,
                               ended->first_channel + ended->track->channel_count, WAVE_UNKNOWN);
    }
    tracks->time = time;
    wave_builder_advance(builder, time);
}

bool wave_tracks_read(wave_tracks_t *tracks, wave_builder_t *builder, GError **error)
{
    for (unsigned i = 0;
         i < EVENTS_PER_READ && tracks->running > 0 && !wave_builder_is_full(builder); i++) {
        cursor_t *first = cursor_at(tracks, 0);
        advance(tracks, builder, first->event.time);
        if (first->event.is_end) {
            swap(first, cursor_at(tracks, --tracks->running));
            tracks->just_ended++;
        } else {
            wave_builder_set(builder, first->first_channel + first->event.channel,
                             first->event.level);
            if (!fetch(first, error))
                return false;
        }
        sift_down(tracks, 0);
    }
    if (tracks->running == 0)
        wave_builder_finish(builder);
    return true;
}

double wave_tracks_progress(const wave_tracks_t *tracks)
{
    return tracks->running > 0 ? cursor_at(tracks, 0)->track->progress : 1;
}
