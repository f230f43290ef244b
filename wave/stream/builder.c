#include "stream/builder_state.h"

#define NO_TIME INT64_MIN

/* A mask of the group's channels that come before channel `end`, which must not lie in an earlier
 * group. */
static uint32_t bits_below(size_t end, size_t group)
{
    size_t left = end - group * WAVE_GROUP_CHANNELS;
    return left >= WAVE_GROUP_CHANNELS ? UINT32_MAX : wave_channel_bit(left) - 1;
}

wave_builder_t *wave_builder_new(size_t channel_count)
{
    size_t group_count = wave_group_count(channel_count);
    wave_builder_t *builder = g_new0(wave_builder_t, 1);
    builder->channel_count = channel_count;
    builder->groups = g_new0(wave_group_t, group_count + 1);
    builder->touched = g_new(uint16_t, group_count + 1);
    builder->time = NO_TIME;
    builder->full_count = WAVE_BATCH_SIZE;
    for (size_t i = 0; i < group_count; i++) {
        wave_group_t *group = &builder->groups[i];
        group->pending.unknown = bits_below(builder->channel_count, i);
        group->at_start = group->emitted = group->pending;
    }
    return builder;
}

wave_builder_t *wave_builder_new_at_start(const wave_info_t *info)
{
    wave_builder_t *builder = wave_builder_new(info->channel_count);
    wave_builder_advance(builder, info->start);
    for (size_t i = 0; i < info->channel_count; i++) {
        wave_builder_set(builder, i, info->channels[i].starts_high ? WAVE_HIGH : WAVE_LOW);
        if (info->channels[i].starts_unknown)
            wave_builder_set(builder, i, WAVE_UNKNOWN);
    }
    return builder;
}

void wave_builder_free(wave_builder_t *builder)
{
    if (!builder)
        return;
    g_free(builder->groups);
    g_free(builder->touched);
    g_free(builder->changes);
    g_free(builder);
}

wave_change_t *wave_builder_reserve(wave_builder_t *builder, size_t count)
{
    if (builder->count + count > builder->capacity) {
        builder->capacity = 2 * MAX(builder->count + count, builder->full_count);
        builder->changes = g_renew(wave_change_t, builder->changes, builder->capacity);
    }
    return builder->changes + builder->count;
}

static void emit(wave_builder_t *builder, uint16_t group, wave_plane_t plane, uint32_t toggled)
{
    if (toggled == 0)
        return;
    *wave_builder_reserve(builder, 1) =
        (wave_change_t){builder->time, group, (uint16_t)plane, toggled};
    builder->count++;
}

void wave_builder_flush(wave_builder_t *builder)
{
    for (size_t i = 0; i < builder->touched_count; i++) {
        uint16_t index = builder->touched[i];
        wave_group_t *group = &builder->groups[index];
        group->is_touched = false;
        if (!builder->has_left_start) {
            group->at_start = group->emitted = group->pending;
            continue;
        }
        uint32_t toggled = (group->pending.level ^ group->emitted.level) & ~group->pending.unknown;
        emit(builder, index, WAVE_PLANE_UNKNOWN, group->pending.unknown ^ group->emitted.unknown);
        emit(builder, index, WAVE_PLANE_LEVEL, toggled);
        group->emitted.unknown = group->pending.unknown;
        group->emitted.level ^= toggled;
    }
    builder->touched_count = 0;
    builder->has_left_start = true;
}

bool wave_builder_advance(wave_builder_t *builder, wave_time_t time)
{
    if (time <= builder->time)
        return time == builder->time;
    if (builder->time == NO_TIME)
        builder->start = time;
    else
        wave_builder_flush(builder);
    builder->time = time;
    return true;
}

static void set_bits(wave_builder_t *builder, size_t group, uint32_t bits, wave_level_t level)
{
    wave_planes_t *planes = wave_builder_touch(builder, group);
    if (level == WAVE_UNKNOWN) {
        planes->unknown |= bits;
        return;
    }
    planes->unknown &= ~bits;
    planes->level = level == WAVE_HIGH ? planes->level | bits : planes->level & ~bits;
}

void wave_builder_set(wave_builder_t *builder, size_t channel, wave_level_t level)
{
    set_bits(builder, channel / WAVE_GROUP_CHANNELS, wave_channel_bit(channel), level);
}

void wave_builder_set_range(wave_builder_t *builder, size_t first, size_t end, wave_level_t level)
{
    while (first < end) {
        size_t group = first / WAVE_GROUP_CHANNELS;
        set_bits(builder, group, bits_below(end, group) & ~bits_below(first, group), level);
        first = (group + 1) * WAVE_GROUP_CHANNELS;
    }
}

void wave_builder_set_group(wave_builder_t *builder, size_t group, uint32_t levels)
{
    *wave_builder_touch(builder, group) =
        (wave_planes_t){levels & bits_below(builder->channel_count, group), 0};
}

void wave_builder_toggle(wave_builder_t *builder, const wave_change_t *change)
{
    wave_planes_t *planes = wave_builder_touch(builder, change->group);
    *(change->plane == WAVE_PLANE_LEVEL ? &planes->level : &planes->unknown) ^= change->toggled;
}

/* Passes on changes of known levels in one group, joining those of one time with no branch. It
 * stops at the first of another kind, and leaves the latest time pending. */
static size_t pass_on(wave_builder_t *builder, const wave_change_t *changes, size_t count)
{
    wave_change_t *first = wave_builder_reserve(builder, count);
    wave_change_t *last = first;
    wave_change_t joined = changes[0];
    wave_group_t *group = &builder->groups[joined.group];
    const uint32_t unknown = group->pending.unknown;
    uint32_t toggled = joined.toggled;
    size_t taken = 1;
    for (; taken < count; taken++) {
        wave_change_t change = changes[taken];
        bool is_later = change.time > joined.time;
        if (change.group != joined.group || change.plane != WAVE_PLANE_LEVEL ||
            change.toggled & unknown)
            break;
        *last = joined;
        last += is_later & (joined.toggled != 0);
        joined.time = MAX(joined.time, change.time);
        joined.toggled = (joined.toggled & ((uint32_t)is_later - 1)) ^ change.toggled;
        toggled ^= change.toggled;
    }
    builder->count += (size_t)(last - first);
    builder->time = joined.time;
    group->emitted.level ^= toggled ^ joined.toggled;
    wave_builder_touch(builder, joined.group)->level ^= toggled;
    return taken;
}

void wave_builder_toggle_all(wave_builder_t *builder, const wave_change_t *changes, size_t count)
{
    for (size_t done = 0; done < count;) {
        const wave_change_t *change = &changes[done];
        wave_builder_advance(builder, change->time);
        if (builder->has_left_start && builder->touched_count == 0 &&
            change->plane == WAVE_PLANE_LEVEL &&
            !(change->toggled & builder->groups[change->group].pending.unknown)) {
            done += pass_on(builder, change, count - done);
        } else {
            wave_builder_toggle(builder, change);
            done++;
        }
    }
}

bool wave_builder_is_full(const wave_builder_t *builder)
{
    return builder->count >= builder->full_count;
}

void wave_builder_finish(wave_builder_t *builder)
{
    if (builder->time == NO_TIME)
        builder->time = 0;
    wave_builder_flush(builder);
    builder->is_finished = true;
}

bool wave_builder_drain(wave_builder_t *builder, wave_sink_t *sink, GError **error)
{
    size_t count = builder->count;
    builder->count = 0;
    return count == 0 || sink->write(sink, builder->changes, count, error);
}
