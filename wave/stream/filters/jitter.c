#include "wave/sinks.h"

#include "stream/builder_state.h"

#include <string.h>

/* From this limit up, edges move by whole nanoseconds, which keeps a written file's grid coarse. */
#define COARSE_LIMIT (10 * WAVE_NS)

/* So many changes are moved at a time, which keeps their edges in the processor's cache. */
#define SLICE_CHANGES 128u
#define SLICE_EDGES (SLICE_CHANGES * WAVE_GROUP_CHANNELS)
/* Insertion keeps the waiting edges in order while none has to pass more than this many. */
#define MOST_PASSED 64
/* A release may sort the edges that it keeps too, so it waits until there are so many times more.
 */
#define RELEASE_GROWTH 16u
/* A shift of less than this fits in a sorting key, above the channel's place in its group. */
#define KEY_LIMIT (INT32_MAX / WAVE_GROUP_CHANNELS)
#define RANKED_AT_ONCE 16u

typedef int32_t four_t __attribute__((vector_size(4 * sizeof(int32_t))));

typedef struct {
    uint64_t hash; /* of the seed and the channel's number */
    wave_time_t last_time, last_moved;
} channel_t;

typedef struct {
    wave_sink_t sink;
    wave_sink_t *next;
    wave_time_t limit, step;
    uint64_t seed;
    wave_info_t info;
    channel_t *channels;
    GArray *waiting; /* moved edges, held while a later edge could still move before them */
    bool needs_sorting;
    wave_builder_t *builder;

    /* The edges of a slice: where those of each change end, their new times, and their keys. */
    size_t ends[SLICE_CHANGES];
    wave_time_t times[SLICE_EDGES];
    int32_t keys[SLICE_EDGES + RANKED_AT_ONCE];
} jitter_t;

/* A shift is a hash of the seed, the channel and the time, so it does not depend on how the stream
 * is batched. This adds one of them, with SplitMix64's finaliser. */
static uint64_t add_to_hash(uint64_t hash, uint64_t part)
{
    hash += part + UINT64_C(0x9e3779b97f4a7c15);
    hash = (hash ^ hash >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    hash = (hash ^ hash >> 27) * UINT64_C(0x94d049bb133111eb);
    return hash ^ hash >> 31;
}

static bool jitter_begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    jitter_t *jitter = (jitter_t *)sink;
    jitter->info = *info;
    jitter->info.samplerate_hz = 0;
    jitter->channels = g_renew(channel_t, jitter->channels, info->channel_count);
    for (size_t i = 0; i < info->channel_count; i++)
        jitter->channels[i] =
            (channel_t){add_to_hash(add_to_hash(0, jitter->seed), i), info->start, info->start};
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
    if (jitter->needs_sorting || jitter->limit >= KEY_LIMIT)
        g_array_sort(jitter->waiting, compare_times);
    jitter->needs_sorting = false;
    const wave_change_t *waiting = (const void *)jitter->waiting->data;
    guint count = jitter->waiting->len;
    while (count > 0 && waiting[count - 1].time >= horizon)
        count--;
    if (count > 0) {
        wave_builder_toggle_all(jitter->builder, waiting, count);
        g_array_remove_range(jitter->waiting, 0, count);
    }
    return wave_builder_drain(jitter->builder, jitter->next, error);
}

/* Draws the shift of each edge in a slice of changes. */
static void shift_edges(jitter_t *jitter, const wave_change_t *changes, size_t change_count)
{
    const wave_time_t step = jitter->step;
    const uint64_t choices = (uint64_t)(2 * (jitter->limit / step) + 1);
    const wave_time_t reach = jitter->limit / step * step;
    size_t count = 0;
    for (size_t i = 0; i < change_count; i++) {
        const wave_time_t time = changes[i].time;
        channel_t *channels = jitter->channels + (size_t)changes[i].group * WAVE_GROUP_CHANNELS;
        for (uint32_t bits = changes[i].toggled; bits != 0; bits &= bits - 1, count++) {
            unsigned bit = (unsigned)__builtin_ctz(bits);
            channel_t *channel = &channels[bit];
            uint64_t hash = add_to_hash(channel->hash, (uint64_t)time);
            wave_time_t moved = time - reach + (wave_time_t)(hash % choices) * step;
            if (G_UNLIKELY(moved < channel->last_moved + step))
                moved = MAX(moved, channel->last_moved + MIN(step, time - channel->last_time));
            channel->last_time = time;
            channel->last_moved = jitter->times[count] = moved;
            jitter->keys[count] = (int32_t)((uint32_t)(moved - time) * WAVE_GROUP_CHANNELS + bit);
        }
        jitter->ends[i] = count;
    }
}

/* Sorts the edges of one change by counting, for each, those that come before it. Random shifts
 * would defeat the prediction of a sort's branches, and this has none that depend on them. */
static void place_edges(const int32_t *keys, const wave_time_t *times, size_t count,
                        wave_change_t edge, wave_change_t *sorted)
{
    for (size_t first = 0; first < count; first += RANKED_AT_ONCE) {
        four_t own[RANKED_AT_ONCE / 4];
        four_t before[RANKED_AT_ONCE / 4] = {0};
        memcpy(own, keys + first, sizeof own);
        for (size_t other = 0; other < count; other++) {
            for (size_t i = 0; i < RANKED_AT_ONCE / 4; i++)
                before[i] -= keys[other] < own[i];
        }
        int32_t ranks[RANKED_AT_ONCE];
        memcpy(ranks, before, sizeof ranks);
        for (size_t i = first; i < count && i < first + RANKED_AT_ONCE; i++) {
            edge.time = times[i];
            edge.toggled = wave_channel_bit((uint32_t)keys[i]);
            sorted[ranks[i - first]] = edge;
        }
    }
}

/* Moves the changes from `first` on, which are in order, back to their places. False if that is too
 * far. */
static bool merge_back(wave_change_t *waiting, size_t first, size_t count)
{
    for (size_t i = MAX(first, 1); i < count && waiting[i].time < waiting[i - 1].time; i++) {
        wave_change_t change = waiting[i];
        if (i > MOST_PASSED && change.time < waiting[i - MOST_PASSED].time)
            return false;
        size_t place = i;
        for (; place > 0 && change.time < waiting[place - 1].time; place--)
            waiting[place] = waiting[place - 1];
        waiting[place] = change;
    }
    return true;
}

static void move_changes(jitter_t *jitter, const wave_change_t *changes, size_t count)
{
    shift_edges(jitter, changes, count);
    size_t held = jitter->waiting->len;
    g_array_set_size(jitter->waiting, (guint)(held + jitter->ends[count - 1]));
    wave_change_t *waiting = (void *)jitter->waiting->data;
    for (size_t i = 0, first = 0; i < count; first = jitter->ends[i++]) {
        size_t end = jitter->ends[i];
        place_edges(jitter->keys + first, jitter->times + first, end - first, changes[i],
                    waiting + held + first);
        jitter->needs_sorting =
            jitter->needs_sorting || !merge_back(waiting, held + first, held + end);
    }
}

static bool jitter_write(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                         GError **error)
{
    jitter_t *jitter = (jitter_t *)sink;
    size_t held = jitter->waiting->len;
    for (size_t first = 0; first < count; first += SLICE_CHANGES) {
        size_t end = MIN(first + SLICE_CHANGES, count);
        move_changes(jitter, changes + first, end - first);
        if (end < count && jitter->waiting->len < RELEASE_GROWTH * held)
            continue;
        if (!release_before(jitter, changes[end - 1].time - jitter->limit, error))
            return false;
        held = jitter->waiting->len;
    }
    return true;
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
    g_free(jitter->channels);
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
