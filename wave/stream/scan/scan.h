/* Finds where samples change. There is a file for each instruction set. */
#ifndef WAVE_SCAN_H
#define WAVE_SCAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* A kernel may overwrite this many offsets past the last one that it finds. */
#define WAVE_SCAN_SLACK 8u

/* Lists each i under `size` where bytes[i] differs from bytes[i - stride], in order, and gives
 * their number. `size` is at most 65536. */
typedef size_t wave_scan_t(const uint8_t *bytes, size_t size, size_t stride, uint16_t *offsets);

wave_scan_t wave_scan_portable;

/* Each is NULL where this processor lacks it. */
wave_scan_t *wave_scan_avx2(void);
wave_scan_t *wave_scan_neon(void);

wave_scan_t *wave_scan_fastest(void);

/* For the kernels: scans the bytes from `first` on, one at a time. */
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

/* For the kernels: a table that gives the positions of each byte's set bits, lowest first. */
typedef uint16_t wave_scan_bit_positions_t __attribute__((vector_size(2 * WAVE_SCAN_SLACK)));
extern const wave_scan_bit_positions_t wave_scan_bit_positions[256];

/* For the kernels: lists the set bits of a mask, counting from `first`. It writes eight offsets for
 * each byte, needed or not, because a branch for each bit would be mispredicted at every mask. */
static inline size_t wave_scan_list_bits(uint64_t mask, size_t first, uint16_t *offsets)
{
    size_t count = 0;
    if (mask == 0)
        return 0;
    wave_scan_bit_positions_t base = (wave_scan_bit_positions_t){0} + (uint16_t)first;
#pragma GCC unroll 8
    for (size_t i = 0; i < sizeof mask; i++, base += 8) {
        uint8_t bits = (uint8_t)(mask >> 8 * i);
        wave_scan_bit_positions_t positions = wave_scan_bit_positions[bits] + base;
        memcpy(offsets + count, &positions, sizeof positions);
        count += (size_t)__builtin_popcount(bits);
    }
    return count;
}

#endif
