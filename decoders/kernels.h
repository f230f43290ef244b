/* The checker's inner loops, over times in picoseconds that count from the start of a chunk. */
#ifndef KERNELS_H
#define KERNELS_H

#include "bounds.h"

#define CHUNK_CHANGES 2048
#define CHUNK_SPAN INT32_MAX /* times stay below it */
#define SELECT_SLACK 8       /* entries that select() may write past those that it keeps */
#define BLOCK_BITS 512

/* Both limits are inclusive. */
typedef struct {
    int32_t min, max;
} range_t;

/* The measures of successive bits. */
typedef struct {
    int32_t high[BLOCK_BITS], low[BLOCK_BITS], period[BLOCK_BITS];
    uint32_t count, ones;
    range_t range[BIT_TIME_COUNT]; /* meaningless for a kind that the block lacks */
    int32_t sum[BIT_TIME_COUNT];
} block_t;

typedef struct {
    /* Copies the times at which a channel toggles, and returns their number. */
    size_t (*select)(const int32_t *times, const uint32_t *toggled, size_t count, unsigned channel,
                     int32_t *edges);
    /* Takes 2 x count + 1 edges, the first of them rising. */
    void (*measure)(const int32_t *edges, uint32_t count, int32_t one_from, block_t *block);
    /* Counts the bits whose high time is in one range and whose `values` are in the other. */
    uint32_t (*count)(const block_t *block, range_t highs, const int32_t *values, range_t range);
    /* Writes the bits' values, the first one highest, as whole bytes. */
    void (*pack)(const block_t *block, int32_t one_from, uint8_t *bytes);
} kernels_t;

extern const kernels_t ws_portable_kernels;

/* The fastest that this processor runs. */
const kernels_t *ws_best_kernels(void);

#endif
