#include "checker_kernels.h"
#include "lane.h"

/* The latest changes of one group of channels. Its lanes take them a chunk at a time. */
typedef struct {
    GPtrArray *lanes;
    chunk_t chunk;
} group_t;

struct ws_checker {
    wave_sink_t sink;
    ws_rules_t rules;
    const kernels_t *kernels;
    bool uses_blocks;
    GPtrArray *lanes;
    GPtrArray *groups; /* NULL for one that has no lanes */
    wave_time_t start, end, resolution;
    wave_resolution_source_t resolution_source;
    int32_t edges[CHUNK_CHANGES + SELECT_SLACK];
    block_t block;
};

static void group_free(void *data)
{
    group_t *group = data;
    if (group)
        g_ptr_array_unref(group->lanes);
    g_free(group);
}

static void join_group(ws_checker_t *checker, lane_t *lane)
{
    guint index = (guint)(lane->settings.channel / WAVE_GROUP_CHANNELS);
    if (index >= checker->groups->len)
        g_ptr_array_set_size(checker->groups, (gint)index + 1);
    group_t *group = checker->groups->pdata[index];
    if (!group) {
        checker->groups->pdata[index] = group = g_new0(group_t, 1);
        group->lanes = g_ptr_array_new();
    }
    g_ptr_array_add(group->lanes, lane);
}

static bool begin(wave_sink_t *sink, const wave_info_t *info, GError **error G_GNUC_UNUSED)
{
    ws_checker_t *checker = (ws_checker_t *)sink;
    checker->start = info->start;
    checker->resolution = info->resolution;
    checker->resolution_source = info->resolution_source;
    if (checker->rules.listener.begin)
        checker->rules.listener.begin(checker->rules.listener.context);
    for (guint i = 0; i < checker->lanes->len; i++) {
        lane_t *lane = checker->lanes->pdata[i];
        ws_lane_begin(lane, info, checker->uses_blocks ? checker->kernels : NULL);
        if (lane->result.has_channel)
            join_group(checker, lane);
    }
    return true;
}

static unsigned bit_of(const lane_t *lane)
{
    return lane->settings.channel % WAVE_GROUP_CHANNELS;
}

static void flush(ws_checker_t *checker, group_t *group)
{
    chunk_t *chunk = &group->chunk;
    for (guint i = 0; chunk->active && i < group->lanes->len; i++) {
        lane_t *lane = group->lanes->pdata[i];
        if (!(chunk->active >> bit_of(lane) & 1u))
            continue;
        size_t count = checker->kernels->select(chunk, bit_of(lane), checker->edges);
        ws_lane_take_edges(lane, chunk->base, checker->edges, count, &checker->block);
    }
    chunk->count = chunk->active = 0;
}

static void toggle_unknown(ws_checker_t *checker, group_t *group, const wave_change_t *change)
{
    flush(checker, group);
    for (guint i = 0; i < group->lanes->len; i++) {
        lane_t *lane = group->lanes->pdata[i];
        if (change->toggled >> bit_of(lane) & 1u)
            ws_lane_toggle_unknown(lane, change->time);
    }
}

/* How many of the changes come before a time. The first one does. */
static size_t count_before(const wave_change_t *changes, size_t count, wave_time_t time)
{
    if (changes[count - 1].time < time)
        return count;
    size_t before = 1;
    for (size_t after = count - 1; before < after;) {
        size_t middle = (before + after) / 2;
        if (changes[middle].time < time)
            before = middle + 1;
        else
            after = middle;
    }
    return before;
}

/* Takes the first change, and as many more of its group and plane as fit in the chunk. */
static size_t gather(ws_checker_t *checker, group_t *group, const wave_change_t *changes,
                     size_t count)
{
    chunk_t *chunk = &group->chunk;
    if (chunk->count == CHUNK_CHANGES || changes->time - chunk->base >= CHUNK_SPAN)
        flush(checker, group);
    if (!chunk->count)
        chunk->base = changes->time;
    size_t earlier = chunk->count;
    count = count_before(changes, MIN(count, CHUNK_CHANGES - earlier), chunk->base + CHUNK_SPAN);
    checker->kernels->gather(chunk, changes, count);
    return chunk->count - earlier;
}

static void flush_all(ws_checker_t *checker)
{
    for (guint i = 0; i < checker->groups->len; i++) {
        if (checker->groups->pdata[i])
            flush(checker, checker->groups->pdata[i]);
    }
}

static bool write_changes(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                          GError **error G_GNUC_UNUSED)
{
    ws_checker_t *checker = (ws_checker_t *)sink;
    for (size_t at = 0; at < count;) {
        const wave_change_t *change = &changes[at];
        group_t *group =
            change->group < checker->groups->len ? checker->groups->pdata[change->group] : NULL;
        if (group && change->plane == WAVE_PLANE_LEVEL) {
            at += gather(checker, group, change, count - at);
            continue;
        }
        if (group)
            toggle_unknown(checker, group, change);
        at++;
    }
    /* Whoever listens for bits may be pacing the stream by them. */
    if (checker->rules.listener.bits)
        flush_all(checker);
    return true;
}

static bool end(wave_sink_t *sink, wave_time_t time, GError **error G_GNUC_UNUSED)
{
    ws_checker_t *checker = (ws_checker_t *)sink;
    flush_all(checker);
    checker->end = time;
    for (guint i = 0; i < checker->lanes->len; i++)
        ws_lane_end(checker->lanes->pdata[i], time);
    return true;
}

static void free_sink(wave_sink_t *sink)
{
    ws_checker_free((ws_checker_t *)sink);
}

static void free_lane(void *lane)
{
    ws_lane_free(lane);
}

ws_checker_t *ws_checker_new(const ws_lane_t *lanes, size_t lane_count, const ws_rules_t *rules)
{
    ws_checker_t *checker = g_new0(ws_checker_t, 1);
    checker->sink = (wave_sink_t){begin, write_changes, end, free_sink};
    checker->rules = *rules;
    if (!rules->max_gap)
        checker->rules.max_gap = WS_DEFAULT_MAX_GAP;
    checker->kernels = ws_best_kernels();
    checker->uses_blocks = true;
    checker->groups = g_ptr_array_new_with_free_func(group_free);
    checker->lanes = g_ptr_array_new_with_free_func(free_lane);
    for (size_t i = 0; i < lane_count; i++)
        g_ptr_array_add(checker->lanes, ws_lane_new(&lanes[i], i, &checker->rules));
    return checker;
}

void ws_checker_free(ws_checker_t *checker)
{
    if (!checker)
        return;
    g_ptr_array_unref(checker->groups);
    g_ptr_array_unref(checker->lanes);
    g_free(checker);
}

void ws_checker_use_kernels(ws_checker_t *checker, const kernels_t *kernels)
{
    checker->kernels = kernels ? kernels : &ws_portable_kernels;
    checker->uses_blocks = kernels != NULL;
}

wave_sink_t *ws_checker_sink(ws_checker_t *checker)
{
    return &checker->sink;
}

const ws_rules_t *ws_checker_rules(const ws_checker_t *checker)
{
    return &checker->rules;
}

size_t ws_checker_lane_count(const ws_checker_t *checker)
{
    return checker->lanes->len;
}

const ws_result_t *ws_checker_result(const ws_checker_t *checker, size_t lane)
{
    return &((const lane_t *)checker->lanes->pdata[lane])->result;
}

wave_time_t ws_checker_resolution(const ws_checker_t *checker, wave_resolution_source_t *source)
{
    if (source)
        *source = checker->resolution_source;
    return checker->resolution;
}

wave_time_t ws_checker_duration(const ws_checker_t *checker)
{
    return checker->end - checker->start;
}
