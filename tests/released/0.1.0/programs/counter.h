/* A sink of the user's own, which counts the edges of channel 0. */
#ifndef COUNTER_H
#define COUNTER_H

#include "wave/stream.h"

typedef struct {
    wave_sink_t sink;
    size_t channels, edges;
    wave_time_t first, last, end;
} counter_t;

static inline bool counter_begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    (void)error;
    ((counter_t *)sink)->channels = info->channel_count;
    return true;
}

static inline bool counter_write(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                                 GError **error)
{
    counter_t *counter = (counter_t *)sink;
    (void)error;
    for (const wave_change_t *change = changes; change < changes + count; change++) {
        if (change->group || change->plane != WAVE_PLANE_LEVEL || !(change->toggled & 1))
            continue;
        if (!counter->edges++)
            counter->first = change->time;
        counter->last = change->time;
    }
    return true;
}

static inline bool counter_end(wave_sink_t *sink, wave_time_t end, GError **error)
{
    (void)error;
    ((counter_t *)sink)->end = end;
    return true;
}

static inline counter_t new_counter(void)
{
    return (counter_t){
        .sink = {.begin = counter_begin, .write = counter_write, .end = counter_end}};
}

#endif
