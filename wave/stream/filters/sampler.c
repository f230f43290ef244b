/* An edge shows at the first sample that is taken at or after it. A pulse between two is lost. */
#include "wave/sinks.h"

#include "io/bounds.h"
#include "stream/builder_state.h"
#include "stream/timebase.h"

typedef struct {
    wave_sink_t sink;
    wave_sink_t *next;
    uint64_t samplerate_hz;
    wave_info_t info;
    wave_builder_t *builder;
} sampler_t;

static bool sampler_begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    sampler_t *sampler = (sampler_t *)sink;
    sampler->info = *info;
    sampler->info.samplerate_hz = sampler->samplerate_hz;
    sampler->info.resolution += wave_period(sampler->samplerate_hz);
    if (info->resolution_source == WAVE_RESOLUTION_EXACT)
        sampler->info.resolution_source = WAVE_RESOLUTION_STATED;
    wave_builder_free(sampler->builder);
    sampler->builder = wave_builder_new_at_start(info);
    return sampler->next->begin(sampler->next, &sampler->info, error);
}

static bool advance(sampler_t *sampler, wave_time_t time, GError **error)
{
    if (time <= sampler->builder->time)
        return true;
    uint64_t sample = wave_next_sample(time - sampler->info.start, sampler->samplerate_hz);
    wave_time_t taken;
    if (!wave_sample_time(sample, sampler->samplerate_hz, &taken)) {
        g_set_error_literal(error, WAVE_ERROR, WAVE_ERROR_LIMIT, WAVE_TOO_LATE);
        return false;
    }
    wave_builder_advance(sampler->builder, sampler->info.start + taken);
    return true;
}

static bool sampler_write(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                          GError **error)
{
    sampler_t *sampler = (sampler_t *)sink;
    for (size_t i = 0; i < count; i++) {
        if (!advance(sampler, changes[i].time, error))
            return false;
        wave_builder_toggle(sampler->builder, &changes[i]);
    }
    return wave_builder_drain(sampler->builder, sampler->next, error);
}

static bool sampler_end(wave_sink_t *sink, wave_time_t end, GError **error)
{
    sampler_t *sampler = (sampler_t *)sink;
    if (!advance(sampler, end, error))
        return false;
    wave_builder_finish(sampler->builder);
    return wave_builder_drain(sampler->builder, sampler->next, error) &&
           sampler->next->end(sampler->next, sampler->builder->time, error);
}

static void sampler_free(wave_sink_t *sink)
{
    wave_builder_free(((sampler_t *)sink)->builder);
    g_free(sink);
}

wave_sink_t *wave_sampler_new(wave_sink_t *next, uint64_t samplerate_hz)
{
    sampler_t *sampler = g_new(sampler_t, 1);
    *sampler = (sampler_t){.sink = {sampler_begin, sampler_write, sampler_end, sampler_free},
                           .next = next,
                           .samplerate_hz = samplerate_hz};
    return &sampler->sink;
}
