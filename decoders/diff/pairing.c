/* Decides which channel of one stream goes with which of the other. */
#include "steps.h"

static void add_pair(GArray *pairs, size_t channel_a, size_t channel_b)
{
    ws_pair_t pair = {.channel = {channel_a, channel_b}};
    g_array_append_val(pairs, pair);
}

static size_t lane_at(const GArray *lanes, guint index)
{
    return index < lanes->len ? g_array_index(lanes, size_t, index) : WS_NO_CHANNEL;
}

static bool holds(const GArray *lanes, size_t channel)
{
    for (guint i = 0; i < lanes->len; i++)
        if (lane_at(lanes, i) == channel)
            return true;
    return false;
}

static size_t namesake(const ws_stream_t streams[2], unsigned side, size_t channel)
{
    const char *name = streams[side].info->channels[channel].name;
    const wave_info_t *other = streams[!side].info;
    for (size_t i = 0; i < other->channel_count; i++)
        if (g_str_equal(other->channels[i].name, name))
            return i;
    return WS_NO_CHANNEL;
}

static void pair_in_order(GArray *pairs, GArray *const lanes[2])
{
    for (guint i = 0; i < MAX(lanes[0]->len, lanes[1]->len); i++)
        add_pair(pairs, lane_at(lanes[0], i), lane_at(lanes[1], i));
}

/* Where one stream has fewer lanes, at places that the other uses too, the rest are dead. Pairing
 * in order would then blame every lane after the first dead one. */
static bool pair_by_place(GArray *pairs, const ws_stream_t streams[2], GArray *const lanes[2])
{
    const GArray *more = lanes[lanes[1]->len > lanes[0]->len];
    const GArray *fewer = lanes[lanes[1]->len <= lanes[0]->len];
    for (guint i = 0; i < fewer->len; i++)
        if (!holds(more, lane_at(fewer, i)))
            return false;
    for (guint i = 0; i < more->len; i++) {
        size_t place = lane_at(more, i);
        add_pair(pairs, place < streams[0].info->channel_count ? place : WS_NO_CHANNEL,
                 place < streams[1].info->channel_count ? place : WS_NO_CHANNEL);
    }
    return true;
}

static int by_channel(const void *left, const void *right)
{
    const size_t *a = ((const ws_pair_t *)left)->channel;
    const size_t *b = ((const ws_pair_t *)right)->channel;
    unsigned side = a[0] == b[0];
    return (a[side] > b[side]) - (a[side] < b[side]);
}

GArray *ws_diff_pair(const ws_stream_t streams[2], GArray *const lanes[2], bool in_order)
{
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(ws_pair_t));
    if (in_order) {
        pair_in_order(pairs, lanes);
        return pairs;
    }
    GArray *rest[2];
    for (unsigned side = 0; side < 2; side++) {
        rest[side] = g_array_new(FALSE, FALSE, sizeof(size_t));
        for (guint i = 0; i < lanes[side]->len; i++) {
            size_t channel = lane_at(lanes[side], i);
            size_t other = namesake(streams, side, channel);
            if (other == WS_NO_CHANNEL)
                g_array_append_val(rest[side], channel);
            else if (side == 0)
                add_pair(pairs, channel, other);
            else if (!holds(lanes[0], other))
                add_pair(pairs, other, channel);
        }
    }
    if (pairs->len || !pair_by_place(pairs, streams, rest))
        pair_in_order(pairs, rest);
    g_array_sort(pairs, by_channel);
    g_array_unref(rest[0]);
    g_array_unref(rest[1]);
    return pairs;
}
