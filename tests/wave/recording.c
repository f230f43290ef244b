#include "recording.h"

#include "stream/builder_state.h"
#include "testing.h"
#include "wave/reader.h"

static bool record_begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    (void)error;
    recording_t *recording = (recording_t *)sink;
    for (size_t i = 0; i < info->channel_count; i++) {
        wave_channel_t channel = info->channels[i];
        channel.full_name = channel.name = g_string_chunk_insert(recording->names, channel.name);
        channel.aliases = NULL;
        g_array_append_val(recording->channels, channel);
    }
    recording->info = *info;
    recording->info.channels = (const void *)recording->channels->data;
    recording->end = info->start;
    return true;
}

static bool record_write(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                         GError **error)
{
    (void)error;
    recording_t *recording = (recording_t *)sink;
    for (size_t i = 0; i < count; i++) {
        wave_change_t edge = changes[i];
        assert_true(edge.toggled != 0);
        assert_true(edge.time > recording->info.start && edge.time >= recording->end);
        recording->end = edge.time;
        for (uint32_t bits = changes[i].toggled; bits != 0; bits &= bits - 1) {
            assert_true(wave_first_channel(edge.group, bits) < recording->info.channel_count);
            edge.toggled = bits & -bits;
            g_array_append_val(recording->edges, edge);
        }
    }
    return true;
}

static int compare_edges(const void *first, const void *second)
{
    const wave_change_t *a = first;
    const wave_change_t *b = second;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    if (a->plane != b->plane)
        return b->plane - a->plane;
    return (int)wave_first_channel(a->group, a->toggled) -
           (int)wave_first_channel(b->group, b->toggled);
}

static bool record_end(wave_sink_t *sink, wave_time_t end, GError **error)
{
    (void)error;
    recording_t *recording = (recording_t *)sink;
    assert_true(end >= recording->end);
    recording->end = end;
    g_array_sort(recording->edges, compare_edges);
    const wave_change_t *edges = (const void *)recording->edges->data;
    for (guint i = 1; i < recording->edges->len; i++)
        assert_true(compare_edges(&edges[i - 1], &edges[i]) != 0);
    return true;
}

recording_t *recording_new(void)
{
    recording_t *recording = g_new0(recording_t, 1);
    recording->sink = (wave_sink_t){record_begin, record_write, record_end, NULL};
    recording->channels = g_array_new(FALSE, FALSE, sizeof(wave_channel_t));
    recording->names = g_string_chunk_new(256);
    recording->edges = g_array_new(FALSE, FALSE, sizeof(wave_change_t));
    return recording;
}

void recording_free(recording_t *recording)
{
    g_array_unref(recording->channels);
    g_string_chunk_free(recording->names);
    g_array_unref(recording->edges);
    g_free(recording);
}

recording_t *recording_random(uint64_t *seed, size_t channel_count, size_t change_count,
                              wave_time_t step)
{
    recording_t *recording = recording_new();
    g_autoptr(GArray) channels = g_array_new(FALSE, FALSE, sizeof(wave_channel_t));
    for (size_t i = 0; i < channel_count; i++) {
        g_autofree char *name = g_strdup_printf("lane%zu", i);
        wave_channel_t channel = {.name = g_string_chunk_insert(recording->names, name),
                                  .starts_high = random_between(seed, 0, 1)};
        g_array_append_val(channels, channel);
    }
    wave_info_t info = {.channel_count = channel_count, .channels = (const void *)channels->data};
    record_begin(&recording->sink, &info, NULL);
    wave_time_t time = 0;
    for (size_t i = 0; i < change_count; i++) {
        time += step * random_between(seed, 1, 30);
        size_t channel = random_between(seed, 0, (uint32_t)channel_count - 1);
        uint32_t lower = random_next(seed) & (wave_channel_bit(channel) - 1);
        wave_change_t change = {time, (uint16_t)(channel / WAVE_GROUP_CHANNELS), WAVE_PLANE_LEVEL,
                                wave_channel_bit(channel) | (i % 4 == 0 ? lower : 0)};
        record_write(&recording->sink, &change, 1, NULL);
    }
    record_end(&recording->sink, time + 100 * step, NULL);
    return recording;
}

static void assert_no_error(const GError *error)
{
    assert_string_equal(error ? error->message : "", "");
}

recording_t *recording_read(const char *path)
{
    GError *error = NULL;
    g_autoptr(wave_reader_t) reader = wave_open(&path, 1, NULL, &error);
    assert_no_error(error);
    const wave_change_t *changes;
    size_t count;
    /* A false start, so that every test covers the rewind too. */
    assert_true(wave_read(reader, &changes, &count, NULL) && wave_rewind(reader, NULL));
    recording_t *recording = recording_new();
    record_begin(&recording->sink, wave_info(reader), NULL);
    while (wave_read(reader, &changes, &count, &error) && count > 0)
        record_write(&recording->sink, changes, count, NULL);
    assert_no_error(error);
    record_end(&recording->sink, wave_end_time(reader), NULL);
    return recording;
}

static GArray *joined_edges(const GArray *edges, bool joins)
{
    GArray *changes = g_array_new(FALSE, FALSE, sizeof(wave_change_t));
    wave_change_t *last = NULL;
    for (guint i = 0; i < edges->len; i++) {
        const wave_change_t *edge = &g_array_index(edges, wave_change_t, i);
        if (joins && last && last->time == edge->time && last->group == edge->group &&
            last->plane == edge->plane) {
            last->toggled |= edge->toggled;
        } else {
            g_array_append_vals(changes, edge, 1);
            last = &g_array_index(changes, wave_change_t, changes->len - 1);
        }
    }
    return changes;
}

void recording_play(const recording_t *recording, wave_sink_t *sink, size_t batch_size)
{
    GError *error = NULL;
    g_autoptr(GArray) edges = joined_edges(recording->edges, batch_size % 2 == 0);
    bool ok = sink->begin(sink, &recording->info, &error);
    for (size_t i = 0; ok && i < edges->len; i += batch_size)
        ok = sink->write(sink, &g_array_index(edges, wave_change_t, i),
                         MIN(batch_size, edges->len - i), &error);
    ok = ok && sink->end(sink, recording->end, &error);
    assert_no_error(error);
    assert_true(ok);
}

GArray *recording_times(const recording_t *recording, size_t channel)
{
    GArray *times = g_array_new(FALSE, FALSE, sizeof(wave_time_t));
    for (guint i = 0; i < recording->edges->len; i++) {
        const wave_change_t *edge = &g_array_index(recording->edges, wave_change_t, i);
        if (wave_first_channel(edge->group, edge->toggled) == channel)
            g_array_append_vals(times, &edge->time, 1);
    }
    return times;
}

void assert_same_stream(const recording_t *a, const recording_t *b)
{
    assert_int_equal(a->info.start, b->info.start);
    assert_int_equal(a->info.resolution, b->info.resolution);
    assert_int_equal(a->info.resolution_source, b->info.resolution_source);
    assert_int_equal(a->info.channel_count, b->info.channel_count);
    for (size_t i = 0; i < a->info.channel_count; i++) {
        assert_string_equal(a->info.channels[i].name, b->info.channels[i].name);
        assert_int_equal(a->info.channels[i].starts_high, b->info.channels[i].starts_high);
    }
    assert_int_equal(a->edges->len, b->edges->len);
    for (guint i = 0; i < a->edges->len; i++)
        assert_int_equal(compare_edges(&g_array_index(a->edges, wave_change_t, i),
                                       &g_array_index(b->edges, wave_change_t, i)),
                         0);
}
