/* The builder's state and the calls that only this library makes. Some are inline for hot loops. */
#ifndef WAVE_BUILDER_STATE_H
#define WAVE_BUILDER_STATE_H

#include "wave/builder.h"

#define WAVE_BATCH_SIZE 4096u

typedef struct {
    uint32_t level, unknown;
} wave_planes_t;

/* The state of 32 channels: as set so far at the builder's time, as of the last change that was
 * emitted, and at the stream's start. */
typedef struct {
    wave_planes_t pending;
    wave_planes_t emitted;
    wave_planes_t at_start;
    bool is_touched;
} wave_group_t;

struct wave_builder {
    size_t channel_count;
    wave_group_t *groups;
    uint16_t *touched; /* the groups that were set at this time */
    size_t touched_count;

    wave_time_t start, time;
    bool has_left_start; /* once it has, the starting levels are final */
    bool is_finished;

    wave_change_t *changes; /* the owner empties the batch by setting `count` to 0 */
    size_t count, capacity;
    size_t full_count;
};

static inline size_t wave_group_count(size_t channel_count)
{
    return (channel_count + WAVE_GROUP_CHANNELS - 1) / WAVE_GROUP_CHANNELS;
}

static inline uint32_t wave_channel_bit(size_t channel)
{
    return 1u << channel % WAVE_GROUP_CHANNELS;
}

/* The number of the lowest channel whose bit is set in `bits`, which must not be 0. */
static inline size_t wave_first_channel(size_t group, uint32_t bits)
{
    return group * WAVE_GROUP_CHANNELS + (size_t)__builtin_ctz(bits);
}

wave_builder_t *wave_builder_new(size_t channel_count);
/* Makes a builder that stands at that stream's start, with its starting levels. */
wave_builder_t *wave_builder_new_at_start(const wave_info_t *info);
void wave_builder_free(wave_builder_t *builder);

/* Sets the channels from `first` up to `end`, a group at a time. */
void wave_builder_set_range(wave_builder_t *builder, size_t first, size_t end, wave_level_t level);

/* Applies a change's toggles at the builder's time. */
void wave_builder_toggle(wave_builder_t *builder, const wave_change_t *change);

/* Advances to each change's time, and applies its toggles. It may have none. */
void wave_builder_toggle_all(wave_builder_t *builder, const wave_change_t *changes, size_t count);

/* Makes room for `count` more changes. The caller writes them itself, and adds to the builder's
 * count. */
wave_change_t *wave_builder_reserve(wave_builder_t *builder, size_t count);

/* Turns what was set at this time into changes. */
void wave_builder_flush(wave_builder_t *builder);

/* Hands the batch to a sink, and empties it. */
bool wave_builder_drain(wave_builder_t *builder, wave_sink_t *sink, GError **error);

/* Marks a group as set at this time, and returns its pending levels for the caller to change. */
static inline wave_planes_t *wave_builder_touch(wave_builder_t *builder, size_t index)
{
    wave_group_t *group = &builder->groups[index];
    if (!group->is_touched) {
        group->is_touched = true;
        builder->touched[builder->touched_count++] = (uint16_t)index;
    }
    return &group->pending;
}

#endif
