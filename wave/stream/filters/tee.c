#include "wave/sinks.h"

typedef struct {
    wave_sink_t sink;
    wave_sink_t *first, *second;
} tee_t;

static bool tee_begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    const tee_t *tee = (tee_t *)sink;
    return tee->first->begin(tee->first, info, error) &&
           tee->second->begin(tee->second, info, error);
}

static bool tee_write(wave_sink_t *sink, const wave_change_t *changes, size_t count, GError **error)
{
    const tee_t *tee = (tee_t *)sink;
    return tee->first->write(tee->first, changes, count, error) &&
           tee->second->write(tee->second, changes, count, error);
}

static bool tee_end(wave_sink_t *sink, wave_time_t end, GError **error)
{
    const tee_t *tee = (tee_t *)sink;
    return tee->first->end(tee->first, end, error) && tee->second->end(tee->second, end, error);
}

static void tee_free(wave_sink_t *sink)
{
    g_free(sink);
}

wave_sink_t *wave_tee_new(wave_sink_t *first, wave_sink_t *second)
{
    tee_t *tee = g_new(tee_t, 1);
    *tee = (tee_t){{tee_begin, tee_write, tee_end, tee_free}, first, second};
    return &tee->sink;
}
