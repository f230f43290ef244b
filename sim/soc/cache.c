#include "soc/cache.h"

#include "kernel/scheduler.h"
#include "soc/chips.h"
#include "soc/heap.h"

#include <string.h>

#define PAGE_BYTES 4096 /* a whole number of any chip's cache lines */

/* What memory itself holds, for a range outside the heap. */
typedef struct range {
    uintptr_t start, end;
    struct range *next;
    uint8_t copy[];
} range_t;

static struct {
    range_t *ranges; /* none overlap */
    /* Older writes have been evicted, so write-backs that follow at once on one another find no
     * more than a cacheful between them. */
    wave_time_t last_end;
    size_t lines_written;
} cache;
ESPSIM_RUN_STATE(cache);

static size_t cache_lines(espsim_memory_t memory)
{
    const espsim_soc_t *soc = espsim_soc();
    size_t kb = memory == ESPSIM_MEMORY_SRAM ? soc->sram_cache_kb : soc->psram_cache_kb;
    return kb ? kb * 1024 / soc->cache_line_bytes : 0;
}

bool espsim_is_cached(const void *pointer)
{
    return espsim_soc()->sram_cache_kb || espsim_memory_of(pointer) != ESPSIM_MEMORY_SRAM;
}

static bool overlaps(const range_t *range, uintptr_t start, uintptr_t end)
{
    return range->start < end && start < range->end;
}

/* Replaces the ranges that overlap this one with their union. New bytes start as zeros. */
static range_t *range_holding(uintptr_t start, uintptr_t end)
{
    uintptr_t first = start;
    uintptr_t last = end;
    for (range_t *range = cache.ranges; range; range = range->next) {
        if (range->start <= start && end <= range->end)
            return range;
        if (overlaps(range, start, end)) {
            first = MIN(first, range->start);
            last = MAX(last, range->end);
        }
    }
    range_t *joined = espsim_alloc(sizeof *joined + (last - first));
    for (range_t **link = &cache.ranges; *link;) {
        range_t *old = *link;
        if (overlaps(old, start, end)) {
            memcpy(joined->copy + (old->start - first), old->copy, old->end - old->start);
            *link = old->next;
            espsim_free(old);
        } else {
            link = &old->next;
        }
    }
    joined->start = first;
    joined->end = last;
    joined->next = cache.ranges;
    return cache.ranges = joined;
}

/* Clips `bytes` to the end of a heap block. */
static uint8_t *memory_copy(const void *pointer, size_t *bytes)
{
    uint8_t *copy = espsim_written_back_copy(pointer, bytes);
    if (copy)
        return copy;
    range_t *range = range_holding((uintptr_t)pointer, (uintptr_t)pointer + *bytes);
    return range->copy + ((uintptr_t)pointer - range->start);
}

static size_t lines_just_written(void)
{
    return espsim_now() == cache.last_end ? cache.lines_written : 0;
}

/* How many bytes at the start are the same in both, in whole pages. A driver often writes back what
 * its caller just has, and this finds that out far faster than a line at a time. */
static size_t clean_start(const uint8_t *copy, const uint8_t *data, size_t bytes)
{
    size_t at = 0;
    while (bytes - at >= PAGE_BYTES && memcmp(copy + at, data + at, PAGE_BYTES) == 0)
        at += PAGE_BYTES;
    return at;
}

static size_t dirty_lines(const uint8_t *data, const uint8_t *copy, size_t from, size_t bytes)
{
    size_t most = cache_lines(espsim_memory_of(data));
    most -= MIN(most, lines_just_written());
    size_t line = espsim_soc()->cache_line_bytes;
    size_t count = 0;
    for (size_t at = from; at < bytes && count < most; at += line)
        count += memcmp(copy + at, data + at, MIN(line, bytes - at)) != 0;
    return count;
}

static wave_time_t line_time(const void *pointer)
{
    return espsim_soc()->cache_line_bytes * WAVE_S /
           espsim_peak_bytes_per_s(espsim_config(), espsim_memory_of(pointer));
}

wave_time_t espsim_write_back_time(const void *pointer, size_t bytes)
{
    if (!espsim_is_cached(pointer))
        return 0;
    const uint8_t *copy = memory_copy(pointer, &bytes);
    size_t lines = dirty_lines(pointer, copy, clean_start(copy, pointer, bytes), bytes);
    return (wave_time_t)lines * line_time(pointer);
}

void espsim_write_back(const void *pointer, size_t bytes)
{
    if (!pointer || !espsim_is_cached(pointer))
        return;
    uint8_t *copy = memory_copy(pointer, &bytes);
    size_t clean = clean_start(copy, pointer, bytes);
    size_t lines = dirty_lines(pointer, copy, clean, bytes);
    memcpy(copy + clean, (const uint8_t *)pointer + clean, bytes - clean);
    wave_time_t time = (wave_time_t)lines * line_time(pointer);
    cache.lines_written = lines_just_written() + lines;
    cache.last_end = espsim_now() + time;
    espsim_spend_masked(time);
}

bool espsim_is_written_back(const void *pointer, size_t bytes)
{
    if (!espsim_is_cached(pointer))
        return true;
    const uint8_t *copy = memory_copy(pointer, &bytes);
    return !memcmp(copy, pointer, bytes);
}
