#include "excerpts.h"

#define POINTS_AFTER (EXCERPT_POINTS / 2)

/* Keeps a channel's latest points, until enough have come after the time that is wanted. */
typedef struct {
    size_t channel;
    wave_time_t wanted;
    wave_time_t ring[EXCERPT_POINTS];
    uint64_t count;
    unsigned after; /* how many of them lie at or after that time */
} collector_t;

static wave_time_t wanted_time(const ws_difference_t *difference, unsigned side)
{
    switch (difference->kind) {
    case WS_DIFF_NO_DATA:
    case WS_DIFF_IDLE_LEVEL:
    case WS_DIFF_START_LEVEL:
    case WS_DIFF_SKEW:
        return -WAVE_MAX_TIME;
    case WS_DIFF_END_LEVEL:
        return WAVE_MAX_TIME;
    default:
        return difference->time[side];
    }
}

/* Where the stretch that differs begins, in points from the first at or after the wanted time. */
static int marked_offset(const ws_difference_t *difference, unsigned side)
{
    /* It is the rest after the last bit that both have. The longer side's time is one bit on. */
    if (difference->kind == WS_DIFF_FRAME_LENGTH || difference->kind == WS_DIFF_FRAME_COUNT)
        return difference->value[side] > difference->value[!side] ? -1 : 1;
    return difference->kind == WS_DIFF_TIMING &&
           (difference->measure == WS_TIME_T0L || difference->measure == WS_TIME_T1L ||
            difference->measure == WS_TIME_RESET);
}

static bool is_full(const collector_t *collector)
{
    return collector->channel == WS_NO_CHANNEL || collector->after == POINTS_AFTER;
}

static void add_point(collector_t *collector, wave_time_t time)
{
    collector->ring[collector->count++ % EXCERPT_POINTS] = time;
    collector->after += time >= collector->wanted;
}

static void collect(collector_t *collector, const wave_change_t *changes, size_t count)
{
    size_t group = collector->channel / WAVE_GROUP_CHANNELS;
    uint32_t mask = 1u << collector->channel % WAVE_GROUP_CHANNELS;
    for (size_t i = 0; i < count && !is_full(collector); i++) {
        if (changes[i].toggled & mask && changes[i].group == group &&
            changes[i].plane == WAVE_PLANE_LEVEL)
            add_point(collector, changes[i].time);
    }
}

static excerpt_t excerpt_of(collector_t *collector, const input_t *input, int offset)
{
    if (collector->channel == WS_NO_CHANNEL)
        return (excerpt_t){0};
    excerpt_t excerpt = {.has_end = !is_full(collector)};
    if (excerpt.has_end)
        add_point(collector, input_end_time(input));
    excerpt.count = (unsigned)MIN(collector->count, EXCERPT_POINTS);
    uint64_t first = collector->count - excerpt.count;
    for (unsigned i = 0; i < excerpt.count; i++)
        excerpt.points[i] = collector->ring[(first + i) % EXCERPT_POINTS];
    excerpt.has_start = first == 0;
    excerpt.starts_high = input_info(input)->channels[collector->channel].starts_high != first % 2;
    int marked = (int)(excerpt.count - collector->after) + offset;
    excerpt.marked = (unsigned)CLAMP(marked, 0, (int)excerpt.count - 2);
    return excerpt;
}

static bool read_side(input_t *input, unsigned side, const excerpt_request_t *requests,
                      size_t count, GError **error)
{
    g_autoptr(GArray) storage = g_array_new(FALSE, FALSE, sizeof(collector_t));
    collector_t *collectors = (void *)g_array_set_size(storage, (guint)count)->data;
    for (size_t i = 0; i < count; i++) {
        collectors[i] = (collector_t){.channel = requests[i].lane->channel[side],
                                      .wanted = wanted_time(requests[i].difference, side)};
        add_point(&collectors[i], input_info(input)->start);
    }
    if (!input_rewind(input, error))
        return false;
    for (bool wants_more = true; wants_more;) {
        const wave_change_t *changes = NULL;
        size_t change_count = 0;
        if (!input_read(input, &changes, &change_count, error))
            return false;
        wants_more = false;
        for (size_t i = 0; i < count; i++) {
            collect(&collectors[i], changes, change_count);
            wants_more |= change_count && !is_full(&collectors[i]);
        }
    }
    for (size_t i = 0; i < count; i++)
        requests[i].excerpts[side] =
            excerpt_of(&collectors[i], input, marked_offset(requests[i].difference, side));
    return true;
}

bool read_excerpts(input_t *const inputs[2], const excerpt_request_t *requests, size_t count,
                   GError **error)
{
    return !count || (read_side(inputs[0], 0, requests, count, error) &&
                      read_side(inputs[1], 1, requests, count, error));
}
