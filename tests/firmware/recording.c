#include "recording.h"

#include "testing.h"

static const char *channel_name(size_t channel)
{
    g_autofree char *name = g_strdup_printf("lane%zu", channel);
    return g_intern_string(name);
}

static bool begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    (void)error;
    for (size_t i = 0; i < info->channel_count; i++)
        ((recording_t *)sink)->first_levels |= (uint32_t)info->channels[i].starts_high << i;
    return true;
}

static bool keep(wave_sink_t *sink, const wave_change_t *changes, size_t count, GError **error)
{
    (void)error;
    g_array_append_vals(((recording_t *)sink)->changes, changes, (guint)count);
    return true;
}

static bool end(wave_sink_t *sink, wave_time_t time, GError **error)
{
    (void)error;
    ((recording_t *)sink)->end = time;
    return true;
}

void recording_start(recording_t *recording, const int *pins, size_t count)
{
    *recording = (recording_t){
        .sink = {begin, keep, end, NULL},
        .pin_count = count,
        .changes = g_array_new(false, false, sizeof(wave_change_t)),
        .began = espsim_now(),
    };
    for (size_t i = 0; i < count; i++)
        recording->probes[i] = (espsim_probe_t){pins[i], channel_name(i)};
    espsim_record(recording->probes, count, &recording->sink);
}

wave_time_t recording_now(const recording_t *recording)
{
    return espsim_now() - recording->began;
}

void recording_clear(recording_t *recording)
{
    g_clear_pointer(&recording->changes, g_array_unref);
}

static const wave_change_t *change_at(const recording_t *recording, size_t index)
{
    return &g_array_index(recording->changes, wave_change_t, index);
}

static size_t first_after(const recording_t *recording, wave_time_t time)
{
    size_t index = 0;
    while (index < recording->changes->len && change_at(recording, index)->time <= time)
        index++;
    return index;
}

size_t recording_count_edges(const recording_t *recording, size_t channel, wave_time_t from,
                             wave_time_t to)
{
    size_t count = 0;
    size_t last = first_after(recording, to);
    for (size_t i = first_after(recording, from); i < last; i++)
        count += change_at(recording, i)->toggled >> channel & 1u;
    return count;
}

void recording_replay(const recording_t *recording, wave_time_t from, wave_time_t to,
                      wave_sink_t *sink)
{
    size_t first = first_after(recording, from);
    uint32_t levels = recording->first_levels;
    for (size_t i = 0; i < first; i++) {
        if (change_at(recording, i)->plane == WAVE_PLANE_LEVEL)
            levels ^= change_at(recording, i)->toggled;
    }
    wave_channel_t channels[RECORDING_MAX_PINS];
    for (size_t i = 0; i < recording->pin_count; i++) {
        channels[i] = (wave_channel_t){
            .name = channel_name(i), .full_name = channel_name(i), .starts_high = levels >> i & 1u};
    }
    wave_info_t info = {.format = "test",
                        .channel_count = recording->pin_count,
                        .channels = channels,
                        .start = from};
    assert_true(sink->begin(sink, &info, NULL));
    size_t count = first_after(recording, to) - first;
    if (count)
        assert_true(sink->write(sink, change_at(recording, first), count, NULL));
    assert_true(sink->end(sink, to, NULL));
}
