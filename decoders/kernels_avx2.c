#include "kernel_loops.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,popcnt")))

/* For each mask of eight, the indexes of its set bits. */
static uint8_t set_bits[256][8];

static void *list_set_bits(void *unused)
{
    for (unsigned mask = 0; mask < 256; mask++) {
        unsigned count = 0;
        for (uint8_t bit = 0; bit < 8; bit++) {
            if (mask >> bit & 1u)
                set_bits[mask][count++] = bit;
        }
    }
    return unused;
}

AVX2 static __m256i load(const void *eight)
{
    return _mm256_loadu_si256(eight);
}

AVX2 static unsigned sign_bits(__m256i eight)
{
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(eight));
}

AVX2 static size_t select_edges(const int32_t *times, const uint32_t *toggled, size_t count,
                                unsigned channel, int32_t *edges)
{
    __m256i to_sign = _mm256_set1_epi32(31 - (int)channel);
    size_t kept = 0;
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        unsigned mask = sign_bits(_mm256_sllv_epi32(load(toggled + i), to_sign));
        __m256i order = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)set_bits[mask]));
        _mm256_storeu_si256((void *)(edges + kept),
                            _mm256_permutevar8x32_epi32(load(times + i), order));
        kept += (size_t)__builtin_popcount(mask);
    }
    return kept + select_loop(times + i, toggled + i, count - i, channel, edges + kept);
}

AVX2 static void measure(const int32_t *edges, uint32_t count, int32_t one_from, block_t *block)
{
    measure_loop(edges, count, one_from, block);
}

AVX2 static uint32_t count_bits(const block_t *block, range_t highs, const int32_t *values,
                                range_t range)
{
    return count_loop(block, highs, values, range);
}

AVX2 static void pack(const block_t *block, int32_t one_from, uint8_t *bytes)
{
    __m256i longest_zero = _mm256_set1_epi32(one_from - 1);
    __m256i reversed = _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0);
    size_t count = block->count;
    for (size_t i = 0; i < count; i += 8) {
        __m256i highs = _mm256_permutevar8x32_epi32(load(block->high + i), reversed);
        bytes[i / 8] = (uint8_t)sign_bits(_mm256_cmpgt_epi32(highs, longest_zero));
    }
}

const kernels_t *ws_best_kernels(void)
{
    static const kernels_t avx2 = {select_edges, measure, count_bits, pack};
    static GOnce once = G_ONCE_INIT;
    if (!__builtin_cpu_supports("avx2"))
        return &ws_portable_kernels;
    g_once(&once, list_set_bits, NULL);
    return &avx2;
}
#endif
