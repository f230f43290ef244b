#include "stream/scan/scan.h"

#ifdef __x86_64__

#include <immintrin.h>

#define KERNEL __attribute__((target("avx2,bmi,popcnt")))

KERNEL static inline uint64_t equal_bits(const uint8_t *bytes, size_t stride)
{
    __m256i now = _mm256_loadu_si256((const void *)bytes);
    __m256i before = _mm256_loadu_si256((const void *)(bytes - stride));
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(now, before));
}

KERNEL static size_t scan(const uint8_t *bytes, size_t size, size_t stride, uint16_t *offsets)
{
    size_t count = 0;
    size_t i = 0;
    for (; i + 64 <= size; i += 64) {
        uint64_t equal = equal_bits(bytes + i, stride) | equal_bits(bytes + i + 32, stride) << 32;
        count += wave_scan_list_bits(~equal, i, offsets + count);
    }
    return count + wave_scan_bytes(bytes, i, size, stride, offsets + count);
}

wave_scan_t *wave_scan_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") ? scan : NULL;
}

#else

wave_scan_t *wave_scan_avx2(void)
{
    return NULL;
}

#endif
