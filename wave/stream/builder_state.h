/* The builder from inside the library: its owner's calls, and inline ones for hot loops. */
#ifndef WAVE_BATCH_H
#define WAVE_BATCH_H

#include "wave/builder.h"

#define WAVE_BATCH_SIZE 4096u

typedef struct {
    uint32_t level, unknown;
} wave_planes_t;

typedef struct {
    wave_planes_t wanted;
    wave_planes_t sent;
    wave_planes_t at_start;
    bool is_touched;
} wave_group_t;

struct wave_builder {
    size_t channel_count;
    wave_group_t *groups;
    uint16_t *touched; /* the groups that were set at this time */
    size_t touched_count;

    wave_time_t start, time;
    bool has_left_start; /* so the starting levels are final */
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

/* The first channel of the group that is in `bits`, which is not 0. */
static inline size_t wave_first_channel(size_t group, uint32_t bits)
{
    return group * WAVE_GROUP_CHANNELS + (size_t)__builtin_ctz(bits);
}

wave_builder_t *wave_builder_new(size_t channel_count);
/* One that is at that stream's start, with its starting levels. */
wave_builder_t *wave_builder_new_like(const wave_info_t *info);
void wave_builder_free(wave_builder_t *builder);

/* Sets the channels from `first` up to `end`, a group at a time. */
void wave_builder_set_range(wave_builder_t *builder, size_t first, size_t end, wave_level_t level);

/* Applies a change's toggles at the builder's time. */
void wave_builder_toggle(wave_builder_t *builder, const wave_change_t *change);

/* Room for so many more changes, for a producer that writes them itself and adds to `count`. */
wave_change_t *wave_builder_reserve(wave_builder_t *builder, size_t count);

/* Turns what was set at this time into changes. */
void wave_builder_flush(wave_builder_t *builder);

/* Hands the batch to a sink, and empties it. */
bool wave_builder_drain(wave_builder_t *builder, wave_sink_t *sink, GError **error);

static inline wave_planes_t *wave_builder_touch(wave_builder_t *builder, size_t index)
{
    wave_group_t *group = &builder->groups[index];
    if (!group->is_touched) {
        group->is_touched = true;
        builder->touched[builder->touched_count++] = (uint16_t)index;
    }
    return &group->wanted;
}

#endif
