#include "stream/scan/scan.h"

#ifdef __AARCH64EL__

#include <arm_neon.h>
#include <sys/auxv.h>

/* Byte k keeps only bit k % 8, and only where it equals the byte a stride before. */
static inline uint8x16_t equal_flags(const uint8_t *bytes, size_t stride)
{
    uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(UINT64_C(0x8040201008040201)));
    return vandq_u8(vceqq_u8(vld1q_u8(bytes), vld1q_u8(bytes - stride)), weights);
}

/* NEON has no movemask instruction, but three rounds of pairwise addition gather the flags into one
 * bit per byte. */
static inline uint64_t equal_bits(const uint8_t *bytes, size_t stride)
{
    uint8x16_t low = vpaddq_u8(equal_flags(bytes, stride), equal_flags(bytes + 16, stride));
    uint8x16_t high = vpaddq_u8(equal_flags(bytes + 32, stride), equal_flags(bytes + 48, stride));
    uint8x16_t all = vpaddq_u8(low, high);
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(all, all)), 0);
}

static size_t scan(const uint8_t *bytes, size_t size, size_t stride, uint16_t *offsets)
{
    size_t count = 0;
    size_t i = 0;
    for (; i + 64 <= size; i += 64)
        count += wave_scan_list_bits(~equal_bits(bytes + i, stride), i, offsets + count);
    return count + wave_scan_bytes(bytes, i, size, stride, offsets + count);
}

wave_scan_t *wave_scan_neon(void)
{
    return getauxval(AT_HWCAP) & HWCAP_ASIMD ? scan : NULL;
}

#else

wave_scan_t *wave_scan_neon(void)
{
    return NULL;
}

#endif
