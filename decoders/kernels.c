#include "kernel_loops.h"

#include <string.h>

static void pack(const block_t *block, int32_t one_from, uint8_t *bytes)
{
    uint8_t values[BLOCK_BITS + 8];
    size_t count = block->count;
    for (size_t i = 0; i < count; i++)
        values[i] = block->high[i] >= one_from;
    memset(values + count, 0, 8);
    for (size_t i = 0; i < count; i += 8) {
        uint64_t eight = 0;
        memcpy(&eight, values + i, sizeof eight);
        /* The product gathers bit 0 of every byte in its top byte. */
        bytes[i / 8] = (uint8_t)(GUINT64_FROM_LE(eight) * UINT64_C(0x8040201008040201) >> 56);
    }
}

const kernels_t ws_portable_kernels = {select_loop, measure_loop, count_loop, pack};

#ifndef __x86_64__
const kernels_t *ws_best_kernels(void)
{
    return &ws_portable_kernels;
}
#endif
