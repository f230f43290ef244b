/* The kernels in plain C. Each can start part of the way in, to finish what vectors have begun. */
#ifndef KERNEL_LOOPS_H
#define KERNEL_LOOPS_H

#include "kernels.h"

/* Inlined, so that the compiler vectorises each for its caller's instruction set. */
#define KERNEL_LOOP static inline __attribute__((always_inline))

KERNEL_LOOP void gather_loop(chunk_t *chunk, const wave_change_t *changes, size_t from,
                             size_t count)
{
    size_t at = chunk->count;
    uint32_t active = chunk->active;
    for (size_t i = from; i < count && changes[i].group == changes->group && !changes[i].plane;
         i++) {
        chunk->times[at] = (int32_t)(changes[i].time - chunk->base);
        chunk->toggled[at++] = changes[i].toggled;
        active |= changes[i].toggled;
    }
    chunk->count = at;
    chunk->active = active;
}

/* Stores every time, and steps past only the wanted ones: a branch here would follow the data. */
KERNEL_LOOP size_t select_loop(const chunk_t *chunk, size_t from, unsigned channel, int32_t *edges)
{
    size_t kept = 0;
    for (size_t i = from; i < chunk->count; i++) {
        edges[kept] = chunk->times[i];
        kept += chunk->toggled[i] >> channel & 1u;
    }
    return kept;
}

KERNEL_LOOP range_t widened(range_t range, int32_t for_min, int32_t for_max)
{
    return (range_t){MIN(range.min, for_min), MAX(range.max, for_max)};
}

/* What a pass over a block adds up. Widths are positive, so a mask turns those of the other bit
 * value into 0 for a maximum or a sum, and into INT32_MAX for a minimum. */
typedef struct {
    range_t t0h, t1h, t0l, t1l, period;
    int32_t ones, high_sum, t1h_sum, t1l_sum;
} totals_t;

KERNEL_LOOP totals_t no_totals(void)
{
    range_t none = {INT32_MAX, 0};
    return (totals_t){none, none, none, none, none, 0, 0, 0, 0};
}

KERNEL_LOOP totals_t add_bits(totals_t totals, block_t *restrict block, size_t from)
{
    const int32_t *restrict edges = block->edges;
    size_t count = block->count;
    int32_t one_from = block->one_from;
    for (size_t i = from; i < count; i++) {
        int32_t high = edges[2 * i + 1] - edges[2 * i];
        int32_t period = edges[2 * i + 2] - edges[2 * i];
        int32_t low = period - high;
        int32_t if_one = high >= one_from ? INT32_MAX : 0;
        int32_t if_zero = if_one ^ INT32_MAX;
        block->highs[i] = high;
        totals.t0h = widened(totals.t0h, high, high & if_zero);
        totals.t1h = widened(totals.t1h, high | if_zero, high);
        totals.t0l = widened(totals.t0l, low | if_one, low & if_zero);
        totals.t1l = widened(totals.t1l, low | if_zero, low & if_one);
        totals.period = widened(totals.period, period, period);
        totals.ones += if_one & 1;
        totals.high_sum += high;
        totals.t1h_sum += high & if_one;
        totals.t1l_sum += low & if_one;
    }
    return totals;
}

KERNEL_LOOP void pack_values(block_t *block, size_t from)
{
    size_t count = block->count;
    for (size_t first = from; first <= count; first += 8) {
        unsigned byte = 0;
        for (size_t i = first; i < first + 8; i++)
            byte = byte << 1 | (i < count && block->highs[i] >= block->one_from);
        block->values[first / 8] = (uint8_t)byte;
    }
}

/* `from` is a multiple of 8, and `totals` are those of the bits before it. */
KERNEL_LOOP void measure_loop(block_t *block, int32_t longest_low, uint32_t from, totals_t totals)
{
    const int32_t *edges = block->edges;
    uint32_t count = from;
    while (count < block->count && edges[2 * count + 2] - edges[2 * count + 1] <= longest_low)
        count++;
    block->count = count;
    totals = add_bits(totals, block, from);
    pack_values(block, from);

    int32_t period_sum = edges[2 * count] - edges[0];
    block->ones = (uint32_t)totals.ones;
    block->range[WS_TIME_T0H] = totals.t0h;
    block->range[WS_TIME_T1H] = totals.t1h;
    block->range[WS_TIME_T0L] = totals.t0l;
    block->range[WS_TIME_T1L] = totals.t1l;
    block->range[WS_TIME_PERIOD] = totals.period;
    block->sum[WS_TIME_T0H] = totals.high_sum - totals.t1h_sum;
    block->sum[WS_TIME_T1H] = totals.t1h_sum;
    block->sum[WS_TIME_T0L] = period_sum - totals.high_sum - totals.t1l_sum;
    block->sum[WS_TIME_T1L] = totals.t1l_sum;
    block->sum[WS_TIME_PERIOD] = period_sum;
}

KERNEL_LOOP uint32_t count_loop(const int32_t *values, size_t count, range_t range)
{
    uint32_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += (uint32_t)(values[i] - range.min) <= (uint32_t)(range.max - range.min);
    return found;
}

#endif
