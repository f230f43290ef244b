#include "tally.h"

#include <math.h>

#define DENSE_BITS 8

static void add_step(steps_t *steps, int64_t step)
{
    steps->min = steps->count ? MIN(steps->min, step) : step;
    steps->max = MAX(steps->max, step);
    steps->sum += (double)step;
    steps->count++;
}

static void add_spacing(tally_t *tally, const ws_instance_t *instance, uint64_t index)
{
    const ws_place_t *first = &tally->finding.first.place;
    add_step(&tally->time, instance->time - tally->last_time);
    if (instance->place.frame == tally->last_frame) {
        add_step(&tally->time_in_frame, instance->time - tally->last_time);
        add_step(&tally->bits_in_frame, (int64_t)(index - tally->last_index));
    }
    tally->bits_differ |=
        instance->place.bit != first->bit || instance->place.region != first->region;
    tally->bits_of_byte_differ |= (instance->place.bit - first->bit) % 8 != 0;
    tally->places_differ |= tally->bits_differ || instance->place.led != first->led;
}

/* The excerpt's storage stays with the slot, so a worst that keeps changing costs no memory. */
static void keep(ws_instance_t *slot, const ws_instance_t *instance, trace_t *trace)
{
    ws_excerpt_t *excerpt = slot->excerpt;
    *slot = *instance;
    if (trace)
        slot->excerpt = ws_trace_excerpt(trace, excerpt, instance->time);
}

static void count_in_frame(tally_t *tally, uint64_t frame, uint64_t count)
{
    tally->finding.frames += !tally->finding.count || frame != tally->last_frame;
    tally->finding.count += count;
    tally->last_frame = frame;
}

void ws_tally_add(tally_t *tally, const ws_instance_t *instance, uint64_t index, int64_t excess,
                  trace_t *trace)
{
    bool is_first = !tally->finding.count;
    if (is_first) {
        keep(&tally->finding.first, instance, trace);
        tally->first_index = index;
    } else {
        add_spacing(tally, instance, index);
    }
    if (is_first || excess > tally->worst_excess) {
        keep(&tally->finding.worst, instance, trace);
        tally->worst_excess = excess;
    }
    count_in_frame(tally, instance->place.frame, 1);
    tally->last_index = index;
    tally->last_time = instance->time;
}

bool ws_tally_is_dense(const tally_t *tally)
{
    return tally->bits_in_frame.count && tally->bits_in_frame.min < DENSE_BITS;
}

void ws_tally_add_many(tally_t *tally, uint64_t frame, uint64_t count)
{
    if (count)
        count_in_frame(tally, frame, count);
}

/* The mean step, if there are two or more and they agree within 2%; else 0. */
static wave_time_t steady_time(const steps_t *steps)
{
    if (steps->count < 2 || steps->max - steps->min > steps->min / 50)
        return 0;
    return llround(steps->sum / (double)steps->count);
}

static ws_spacing_t spacing_of(const tally_t *tally)
{
    ws_spacing_t spacing = {0};
    if (ws_tally_is_dense(tally))
        return spacing;
    const steps_t *bits = &tally->bits_in_frame;
    /* One step will do where it repeats the distance from the frame's start. */
    bool repeats = bits->count > 1 || (uint64_t)bits->min == tally->first_index + 1;
    if (bits->count && bits->min == bits->max && repeats)
        spacing.bits = (uint64_t)bits->min;
    spacing.time = steady_time(&tally->time);
    if (!spacing.time)
        spacing.time = steady_time(&tally->time_in_frame);
    spacing.same_place = tally->finding.count > 1 && !tally->places_differ;
    spacing.same_bit = tally->finding.count > 2 && !tally->bits_differ;
    spacing.same_bit_of_byte = tally->finding.count > 3 && !tally->bits_of_byte_differ;
    return spacing;
}

ws_finding_t ws_tally_finding(const tally_t *tally)
{
    ws_finding_t finding = tally->finding;
    finding.spacing = spacing_of(tally);
    return finding;
}
