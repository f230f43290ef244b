#include "wave/sinks.h"

#include "stream/builder_state.h"

/* From this limit up, edges move by whole nanoseconds, which keeps a written file's grid coarse. */
#define COARSE_LIMIT (10 * WAVE_NS)

typedef struct {
    wave_time_t time, moved;
} last_edge_t;

typedef struct {
    wave_sink_t sink;
    wave_sink_t *next;
    wave_time_t limit, step;
    uint64_t seed;
    wave_info_t info;
    last_edge_t *last_edges; /* of each channel */
    GArray *waiting;         /* moved edges, held while a later edge could still move before them */
    wave_builder_t *builder;
} jitter_t;

/* The shift is a hash of the edge (SplitMix64's finaliser), so it does not depend on how the stream
 * is batched. */
static wave_time_t shift_of(const jitter_t *jitter, size_t channel, wave_time_t time)
{
    const uint64_t parts[] = {jitter->seed, channel, (uint64_t)time};
    uint64_t hash = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        hash += parts[i] + UINT64_C(0x9e3779b97f4a7c15);
        hash = (hash ^ hash >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
        hash = (hash ^ hash >> 27) * UINT64_C(0x94d049bb133111eb);
        hash ^= hash >> 31;
    }
    wave_time_t steps = jitter->limit / jitter->step;
    return ((wave_time_t)(hash % (uint64_t)(2 * steps + 1)) - steps) * jitter->step;
}

static bool jitter_begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    jitter_t *jitter = (jitter_t *)sink;
    jitter->info = *info;
    jitter->info.samplerate_hz = 0;
    jitter->last_edges = g_renew(last_edge_t, jitter->last_edges, info->channel_count);
    for (size_t i = 0; i < info->channel_count; i++)
        jitter->last_edges[i] = (last_edge_t){info->start, info->start};
    wave_builder_free(jitter->builder);
    jitter->builder = wave_builder_new_at_start(info);
    return jitter->next->begin(jitter->next, &jitter->info, error);
}

static int compare_times(const void *a, const void *b)
{
    wave_time_t first = ((const wave_change_t *)a)->time;
    wave_time_t second = ((const wave_change_t *)b)->time;
    return (first > second) - (first < second);
}

static bool release_before(jitter_t *jitter, wave_time_t horizon, GError **error)
{
    g_array_sort(jitter->waiting, compare_times);
    guint count = 0;
    for (; count < jitter->waiting->len; count++) {
        const wave_change_t *edge = &g_array_index(jitter->waiting, wave_change_t, count);
        if (edge->time >= horizon)
            break;
        wave_builder_advance(jitter->builder, edge->time);
        wave_builder_toggle(jitter->builder, edge);
    }
    g_array_remove_range(jitter->waiting, 0, count);
    return wave_builder_drain(jitter->builder, jitter->next, error);
}

static void move_edge(jitter_t *jitter, const wave_change_t *change, size_t channel)
{
    last_edge_t *last = &jitter->last_edges[channel];
    wave_time_t earliest = last->moved + MIN(jitter->step, change->time - last->time);
    wave_time_t moved = change->time + shift_of(jitter, channel, change->time);
    *last = (last_edge_t){change->time, MAX(moved, earliest)};
    wave_change_t edge = {last->moved, change->group, change->plane, wave_channel_bit(channel)};
    g_array_append_val(jitter->waiting, edge);
}

static bool jitter_write(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                         GError **error)
{
    jitter_t *jitter = (jitter_t *)sink;
    for (size_t i = 0; i < count; i++)
        for (uint32_t bits = changes[i].toggled; bits != 0; bits &= bits - 1)
            move_edge(jitter, &changes[i], wave_first_channel(changes[i].group, bits));
    return count == 0 || release_before(jitter, changes[count - 1].time - jitter->limit, error);
}

static bool jitter_end(wave_sink_t *sink, wave_time_t end, GError **error)
{
    jitter_t *jitter = (jitter_t *)sink;
    if (!release_before(jitter, INT64_MAX, error))
        return false;
    wave_builder_finish(jitter->builder);
    return wave_builder_drain(jitter->builder, jitter->next, error) &&
           jitter->next->end(jitter->next, MAX(end, jitter->builder->time), error);
}

static void jitter_free(wave_sink_t *sink)
{
    jitter_t *jitter = (jitter_t *)sink;
    wave_builder_free(jitter->builder);
    g_array_unref(jitter->waiting);
    g_free(jitter->last_edges);
    g_free(jitter);
}

wave_sink_t *wave_jitter_new(wave_sink_t *next, wave_time_t limit, uint64_t seed)
{
    jitter_t *jitter = g_new(jitter_t, 1);
    *jitter = (jitter_t){.sink = {jitter_begin, jitter_write, jitter_end, jitter_free},
                         .next = next,
                         .limit = limit,
                         .step = limit >= COARSE_LIMIT ? WAVE_NS : 1,
                         .seed = seed,
                         .waiting = g_array_new(FALSE, FALSE, sizeof(wave_change_t))};
    return &jitter->sink;
}
