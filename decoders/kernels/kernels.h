/* The checker's inner loops, over times in picoseconds that count from the start of a chunk. */
#ifndef KERNELS_H
#define KERNELS_H

#include "ws/results.h"

#define CHUNK_CHANGES 3072
#define CHUNK_SPAN INT32_MAX /* times stay below it */
#define SELECT_SLACK 8       /* entries that select() may write past those that it keeps */
#define BLOCK_BITS 1024

/* Successive changes of level in one group of channels. */
typedef struct {
    wave_time_t base;
    size_t count;
    uint32_t active; /* the channels that toggle */
    int32_t times[CHUNK_CHANGES];
    uint32_t toggled[CHUNK_CHANGES];
} chunk_t;

/* Both limits are inclusive. */
typedef struct {
    int32_t min, max;
} range_t;

/* The measures of successive bits. */
typedef struct {
    const int32_t *edges; /* 2 x count + 1 of them, the first rising */
    uint32_t count, ones;
    int32_t one_from;
    range_t range[WS_BIT_TIME_COUNT]; /* meaningless for a kind that the block lacks */
    int32_t sum[WS_BIT_TIME_COUNT];
    int32_t highs[BLOCK_BITS];          /* in any order */
    uint8_t values[BLOCK_BITS / 8 + 1]; /* the first one highest, and padded with zeros */
} block_t;

typedef struct {
    /* Appends changes for as long as they are changes of level in the first one's group. The caller
     * sees to it that `count` of them fit, in number and in time. */
    void (*gather)(chunk_t *chunk, const wave_change_t *changes, size_t count);
    /* Copies the times at which a channel toggles, and returns their number. */
    size_t (*select)(const chunk_t *chunk, unsigned channel, int32_t *edges);
    /* Takes a block with its edges, count and one_from, and fills in the rest. It shortens the
     * block to end before the first bit whose low is too long. */
    void (*measure)(block_t *block, int32_t longest_low);
    /* Counts the values that are in a range. */
    uint32_t (*count)(const int32_t *values, size_t count, range_t range);
} kernels_t;

extern const kernels_t ws_portable_kernels;

/* The fastest that this processor runs. */
const kernels_t *ws_best_kernels(void);

#endif
