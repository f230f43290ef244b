/* Finds twins: channels that have the very same edges in both streams. A lane that has not changed
 * is the usual case in CI, and comparing changes costs far less than decoding each bit twice. */
#include "steps.h"

struct ws_twins {
    const ws_stream_t *streams;
    uint32_t *differing; /* a bit for each channel, by group */
};

ws_twins_t *ws_twins_new(const ws_stream_t streams[2])
{
    size_t channels = MAX(streams[0].info->channel_count, streams[1].info->channel_count);
    size_t group_count = channels / WAVE_GROUP_CHANNELS + 1;
    ws_twins_t *twins = g_new(ws_twins_t, 1);
    *twins = (ws_twins_t){streams, g_new0(uint32_t, group_count)};
    return twins;
}

void ws_twins_free(ws_twins_t *twins)
{
    g_free(twins->differing);
    g_free(twins);
}

static const wave_change_t *take(ws_batch_t *batch)
{
    batch->count--;
    return batch->changes++;
}

/* Each toggle either cancels an equal one of the other stream, or marks its channel. So changes of
 * one time that come in another order can only hide a twin, and never make one. */
void ws_twins_compare(ws_twins_t *twins, ws_batch_t batches[2])
{
    ws_batch_t a = batches[0];
    ws_batch_t b = batches[1];
    while (a.count && b.count) {
        const wave_change_t *in_a = a.changes;
        const wave_change_t *in_b = b.changes;
        if (in_a->time == in_b->time && in_a->group == in_b->group && in_a->plane == in_b->plane) {
            uint32_t unlike = take(&a)->toggled ^ take(&b)->toggled;
            if (unlike)
                twins->differing[in_a->group] |= unlike;
        } else {
            const wave_change_t *alone = in_a->time <= in_b->time ? take(&a) : take(&b);
            twins->differing[alone->group] |= alone->toggled;
        }
    }
    batches[0] = a;
    batches[1] = b;
    for (unsigned side = 0; side < 2; side++) {
        while (batches[!side].ended && batches[side].count) {
            const wave_change_t *alone = take(&batches[side]);
            twins->differing[alone->group] |= alone->toggled;
        }
    }
}

bool ws_are_twins(const ws_twins_t *twins, const size_t channel[2])
{
    const ws_stream_t *streams = twins->streams;
    const wave_info_t *a = streams[0].info;
    const wave_info_t *b = streams[1].info;
    size_t index = channel[0];
    return index == channel[1] && index != WS_NO_CHANNEL &&
           !(twins->differing[index / WAVE_GROUP_CHANNELS] >> index % WAVE_GROUP_CHANNELS & 1) &&
           a->channels[index].starts_high == b->channels[index].starts_high &&
           a->channels[index].starts_unknown == b->channels[index].starts_unknown &&
           a->start == b->start && a->resolution == b->resolution &&
           a->resolution_source == b->resolution_source &&
           streams[0].end_time(streams[0].context) == streams[1].end_time(streams[1].context);
}
