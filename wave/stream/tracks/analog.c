#include "stream/tracks/analog.h"

#include "wave/threshold.h"

#define BLOCK_SAMPLES 8192u
#define LOOK_AHEAD 4096u

typedef struct {
    wave_track_t track;
    wave_volts_t *source;
    wave_threshold_t initial_threshold, threshold;

    uint64_t first; /* the number of volts[0] */
    float volts[BLOCK_SAMPLES + LOOK_AHEAD];
    size_t available;
    uint8_t high[BLOCK_SAMPLES];
    size_t thresholded, next;
    int level; /* -1 before the first sample */
} analog_t;

static bool analog_start(wave_track_t *track, GError **error)
{
    analog_t *analog = (analog_t *)track;
    analog->threshold = analog->initial_threshold;
    analog->first = analog->available = analog->thresholded = analog->next = 0;
    analog->level = -1;
    return analog->source->rewind(analog->source, error);
}

/* Drops the first `done` samples from the buffer, and refills it. */
static bool slide(analog_t *analog, size_t done, GError **error)
{
    wave_volts_t *source = analog->source;
    analog->first += done;
    analog->available -= done;
    memmove(analog->volts, analog->volts + done, analog->available * sizeof(float));
    size_t wanted = (size_t)MIN(G_N_ELEMENTS(analog->volts), source->count - analog->first);
    float *added = analog->volts + analog->available;
    if (!source->read(source, added, (wanted - analog->available) * sizeof(float), error))
        return false;
    for (; G_BYTE_ORDER != G_LITTLE_ENDIAN && added < analog->volts + wanted; added++) {
        uint32_t bits;
        memcpy(&bits, added, sizeof bits);
        bits = GUINT32_FROM_LE(bits);
        memcpy(added, &bits, sizeof bits);
    }
    analog->available = wanted;
    analog->track.progress = (double)analog->first / (double)MAX(source->count, 1);
    return true;
}

static bool analog_next(wave_track_t *track, wave_event_t *event, GError **error)
{
    analog_t *analog = (analog_t *)track;
    for (;;) {
        while (analog->next < analog->thresholded && analog->high[analog->next] == analog->level)
            analog->next++;
        if (analog->next < analog->thresholded)
            break;
        if (!slide(analog, analog->thresholded, error))
            return false;
        analog->next = 0;
        analog->thresholded = MIN(analog->available, BLOCK_SAMPLES);
        event->is_end = analog->thresholded == 0;
        if (event->is_end)
            break;
        wave_threshold_apply(&analog->threshold, analog->volts, analog->thresholded,
                             analog->available, analog->high);
    }
    const wave_volts_t *source = analog->source;
    wave_sample_time((analog->first + analog->next) * source->stride, source->rate_hz,
                     &event->time);
    event->time += source->start;
    analog->level = analog->high[analog->next];
    event->level = analog->level ? WAVE_HIGH : WAVE_LOW;
    return true;
}

static void analog_close(wave_track_t *track)
{
    wave_volts_t *source = ((analog_t *)track)->source;
    if (source->close)
        source->close(source);
    g_free(source);
}

bool wave_tracks_add_analog(wave_tracks_t *tracks, wave_volts_t *volts, const char *name,
                            wave_capture_t *capture, GError **error)
{
    const wave_read_options_t *options = &capture->options;
    analog_t *analog = g_new0(analog_t, 1);
    analog->track = (wave_track_t){analog_start, analog_next, analog_close, 1, 0};
    analog->source = volts;
    wave_tracks_add(tracks, &analog->track);
    g_autoptr(wave_levels_t) levels = wave_levels_new();
    if (!analog_start(&analog->track, error))
        return false;
    do {
        if (!slide(analog, analog->available, error))
            return false;
        wave_levels_add(levels, analog->volts, analog->available);
        if (options->on_progress)
            options->on_progress(analog->track.progress);
    } while (analog->available > 0);
    analog->initial_threshold = wave_levels_threshold(levels, options);
    wave_threshold_add_note(&analog->initial_threshold, name, capture->notes);
    return true;
}
