#include "kernel_loops.h"

static void gather(chunk_t *chunk, const wave_change_t *changes, size_t count)
{
    gather_loop(chunk, changes, 0, count);
}

static size_t select_edges(const chunk_t *chunk, unsigned channel, int32_t *edges)
{
    return select_loop(chunk, 0, channel, edges);
}

static void measure(block_t *block, int32_t longest_low)
{
    measure_loop(block, longest_low, 0, no_totals());
}

const kernels_t ws_portable_kernels = {gather, select_edges, measure, count_loop};

#ifndef __x86_64__
const kernels_t *ws_best_kernels(void)
{
    return &ws_portable_kernels;
}
#endif
