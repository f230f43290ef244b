#include "analog.h"

#include "cli/failure.h"
#include "wave/threshold.h"

enum {
    MAX_CHANNELS = 64,
    LOOK_AHEAD = 1024, /* samples held back, so that an edge is not cut by a packet's end */
};

typedef struct {
    GArray *volts; /* of float: the samples not yet handed on */
    wave_levels_t *levels;
    wave_threshold_t threshold;
} trace_t;

typedef struct {
    sigrok_receiver_t receiver;
    sigrok_receiver_t *next; /* NULL in the first pass */
    size_t trace_count;
    trace_t traces[MAX_CHANNELS];
} slicer_t;

static bool begin(sigrok_receiver_t *receiver, const sigrok_layout_t *layout, GError **error)
{
    slicer_t *slicer = (slicer_t *)receiver;
    if (slicer->next)
        return slicer->next->begin(slicer->next, layout, error);
    if (layout->channel_count > MAX_CHANNELS)
        return FAIL(error, "it has over %d analog channels", MAX_CHANNELS);
    slicer->trace_count = layout->channel_count;
    for (size_t i = 0; i < slicer->trace_count; i++)
        slicer->traces[i] = (trace_t){.volts = g_array_new(FALSE, FALSE, sizeof(float)),
                                      .levels = wave_levels_new()};
    return true;
}

/* Hands on all but the last `kept` samples. */
static bool slice(slicer_t *slicer, size_t kept, GError **error)
{
    size_t available = slicer->traces[0].volts->len;
    if (available <= kept)
        return true;
    size_t count = available - kept;
    size_t sample_size = (slicer->trace_count + 7) / 8;
    g_autofree uint8_t *high = g_malloc(count);
    g_autofree uint8_t *samples = g_malloc0_n(count, sample_size);
    for (size_t channel = 0; channel < slicer->trace_count; channel++) {
        trace_t *trace = &slicer->traces[channel];
        wave_threshold_apply(&trace->threshold, (float *)trace->volts->data, count, available,
                             high);
        g_array_remove_range(trace->volts, 0, (guint)count);
        for (size_t i = 0; i < count; i++)
            samples[i * sample_size + channel / 8] |= (uint8_t)(high[i] << channel % 8);
    }
    return slicer->next->logic(slicer->next, samples, sample_size, count, error);
}

static bool take(sigrok_receiver_t *receiver, const float *samples, size_t count, GError **error)
{
    slicer_t *slicer = (slicer_t *)receiver;
    for (size_t channel = 0; channel < slicer->trace_count; channel++) {
        trace_t *trace = &slicer->traces[channel];
        guint held = slicer->next ? trace->volts->len : 0;
        g_array_set_size(trace->volts, held + (guint)count);
        float *volts = &g_array_index(trace->volts, float, held);
        for (size_t i = 0; i < count; i++)
            volts[i] = samples[i * slicer->trace_count + channel];
        if (!slicer->next)
            wave_levels_add(trace->levels, volts, count);
    }
    return !slicer->next || slice(slicer, LOOK_AHEAD, error);
}

bool sigrok_read_analog(const sigrok_module_t *sigrok, const sigrok_file_t *file,
                        const wave_read_options_t *options, sigrok_receiver_t *receiver,
                        GError **error)
{
    slicer_t slicer = {.receiver = {.begin = begin, .analog = take}};
    bool ok = sigrok->read_file(file, &slicer.receiver, error);
    for (trace_t *trace = slicer.traces; trace < slicer.traces + slicer.trace_count; trace++) {
        trace->threshold = wave_levels_threshold(trace->levels, options);
        wave_levels_free(trace->levels);
        g_array_set_size(trace->volts, 0);
    }
    slicer.next = receiver;
    ok = ok && sigrok->read_file(file, &slicer.receiver, error) && slice(&slicer, 0, error);
    for (size_t i = 0; i < slicer.trace_count; i++)
        g_array_unref(slicer.traces[i].volts);
    return ok;
}
