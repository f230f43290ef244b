/* Finds where samples change. There is a file for each instruction set. */
#ifndef WAVE_SCAN_H
#define WAVE_SCAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* So many offsets past the last one found may be overwritten. */
#define WAVE_SCAN_SLACK 8u

/* Lists each i under `size` where bytes[i] differs from bytes[i - stride], in order, and gives
 * their number. `size` is at most 65536. */
typedef size_t wave_scan_t(const uint8_t *bytes, size_t size, size_t stride, uint16_t *offsets);

wave_scan_t wave_scan_portable;

/* Each is NULL where this processor lacks it. */
wave_scan_t *wave_scan_avx2(void);
wave_scan_t *wave_scan_neon(void);

wave_scan_t *wave_scan_fastest(void);

/* For the kernels: the same from `first` on, a byte at a time. */
static inline size_t wave_scan_bytes(const uint8_t *bytes, size_t first, size_t size, size_t stride,
                                     uint16_t *offsets)
{
    const uint8_t *before = bytes - stride;
    size_t count = 0;
    for (size_t i = first; i < size; i++) {
        offsets[count] = (uint16_t)i;
        count += bytes[i] != before[i];
    }
    return count;
}

/* For the kernels: lists the set bits of a mask, counting from `first`. It writes them in eights,
 * needed or not, because a branch for each bit would be mispredicted at every mask. */
static inline size_t wave_scan_list_bits(uint64_t mask, size_t first, uint16_t *offsets)
{
    size_t count = (size_t)__builtin_popcountll(mask);
    for (; mask != 0; offsets += WAVE_SCAN_SLACK) {
#pragma GCC unroll 8
        for (size_t i = 0; i < WAVE_SCAN_SLACK; i++) {
            offsets[i] = (uint16_t)(first + (size_t)__builtin_ctzll(mask | UINT64_C(1) << 63));
            mask &= mask - 1;
        }
    }
    return count;
}

#endif
