/* Loops that are written for the compiler to vectorise, once for each instruction set. */
#ifndef KERNEL_LOOPS_H
#define KERNEL_LOOPS_H

#include "kernels.h"

#define KERNEL_LOOP static inline __attribute__((always_inline))

KERNEL_LOOP int32_t lesser(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

KERNEL_LOOP int32_t greater(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* Widths are positive, so a mask turns those of the other bit value into 0 for a maximum or a sum,
 * and into INT32_MAX for a minimum. */
KERNEL_LOOP void measure_loop(const int32_t *restrict edges, uint32_t count, int32_t one_from,
                              block_t *restrict block)
{
    range_t t0h = {INT32_MAX, 0};
    range_t t1h = t0h;
    range_t t0l = t0h;
    range_t t1l = t0h;
    range_t period = t0h;
    int32_t ones = 0;
    int32_t high_sum = 0;
    int32_t t1h_sum = 0;
    int32_t t1l_sum = 0;
    for (size_t i = 0; i < count; i++) {
        int32_t high = edges[2 * i + 1] - edges[2 * i];
        int32_t whole = edges[2 * i + 2] - edges[2 * i];
        int32_t low = whole - high;
        int32_t if_one = high >= one_from ? INT32_MAX : 0;
        int32_t if_zero = if_one ^ INT32_MAX;
        block->high[i] = high;
        block->low[i] = low;
        block->period[i] = whole;
        t0h = (range_t){lesser(t0h.min, high), greater(t0h.max, high & if_zero)};
        t1h = (range_t){lesser(t1h.min, high | if_zero), greater(t1h.max, high)};
        t0l = (range_t){lesser(t0l.min, low | if_one), greater(t0l.max, low & if_zero)};
        t1l = (range_t){lesser(t1l.min, low | if_zero), greater(t1l.max, low & if_one)};
        period = (range_t){lesser(period.min, whole), greater(period.max, whole)};
        ones += if_one & 1;
        high_sum += high;
        t1h_sum += high & if_one;
        t1l_sum += low & if_one;
    }
    int32_t period_sum = edges[2 * count] - edges[0];
    block->count = count;
    block->ones = (uint32_t)ones;
    block->range[WS_TIME_T0H] = t0h;
    block->range[WS_TIME_T1H] = t1h;
    block->range[WS_TIME_T0L] = t0l;
    block->range[WS_TIME_T1L] = t1l;
    block->range[WS_TIME_PERIOD] = period;
    block->sum[WS_TIME_T0H] = high_sum - t1h_sum;
    block->sum[WS_TIME_T1H] = t1h_sum;
    block->sum[WS_TIME_T0L] = period_sum - high_sum - t1l_sum;
    block->sum[WS_TIME_T1L] = t1l_sum;
    block->sum[WS_TIME_PERIOD] = period_sum;
}

KERNEL_LOOP uint32_t count_loop(const block_t *block, range_t highs, const int32_t *values,
                                range_t range)
{
    uint32_t count = 0;
    for (size_t i = 0; i < block->count; i++) {
        count += (uint32_t)((block->high[i] >= highs.min) & (block->high[i] <= highs.max) &
                            (values[i] >= range.min) & (values[i] <= range.max));
    }
    return count;
}

/* Stores every time, and steps past only the wanted ones: a branch here would follow the data. */
KERNEL_LOOP size_t select_loop(const int32_t *times, const uint32_t *toggled, size_t count,
                               unsigned channel, int32_t *edges)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        edges[kept] = times[i];
        kept += toggled[i] >> channel & 1u;
    }
    return kept;
}

#endif
