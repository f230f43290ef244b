#include "kernel_loops.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,popcnt")))

/* gather() reads a change as four words. */
_Static_assert(sizeof(wave_change_t) == 16 && offsetof(wave_change_t, group) == 8 &&
                   offsetof(wave_change_t, toggled) == 12,
               "the layout of a change");

/* For each mask of eight: the indexes of its set bits; and, where it is of bits in the order that
 * every_other() leaves them in, their values with the first one highest. */
static uint8_t set_bits[256][8];
static uint8_t in_wire_order[256];

static void *fill_tables(void *unused)
{
    static const unsigned bit_in_lane[8] = {0, 1, 4, 5, 2, 3, 6, 7};
    for (unsigned mask = 0; mask < 256; mask++) {
        unsigned count = 0;
        for (uint8_t lane = 0; lane < 8; lane++) {
            if (mask >> lane & 1u) {
                set_bits[mask][count++] = lane;
                in_wire_order[mask] |= (uint8_t)(0x80u >> bit_in_lane[lane]);
            }
        }
    }
    return unused;
}

AVX2 static __m256i load(const void *eight)
{
    return _mm256_loadu_si256(eight);
}

AVX2 static void store(void *eight, __m256i values)
{
    _mm256_storeu_si256(eight, values);
}

AVX2 static unsigned sign_bits(__m256i eight)
{
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(eight));
}

AVX2 static __m256i load_changes(const wave_change_t *first)
{
    return _mm256_loadu2_m128i((const void *)(first + 4), (const void *)first);
}

/* Transposes eight changes at a time. A time's low word is enough, as the span fits in 31 bits. */
AVX2 static void gather(chunk_t *chunk, const wave_change_t *changes, size_t count)
{
    __m256i base = _mm256_set1_epi32((int32_t)(uint32_t)chunk->base);
    __m256i group = _mm256_set1_epi32(changes->group);
    __m256i active = _mm256_setzero_si256();
    size_t at = chunk->count;
    size_t i = 0;
    for (; i + 8 <= count; i += 8, at += 8) {
        __m256i a = load_changes(changes + i);
        __m256i b = load_changes(changes + i + 1);
        __m256i c = load_changes(changes + i + 2);
        __m256i d = load_changes(changes + i + 3);
        __m256i tails_ab = _mm256_unpackhi_epi32(a, b);
        __m256i tails_cd = _mm256_unpackhi_epi32(c, d);
        if (sign_bits(_mm256_cmpeq_epi32(_mm256_unpacklo_epi64(tails_ab, tails_cd), group)) != 0xff)
            break;
        __m256i times =
            _mm256_unpacklo_epi64(_mm256_unpacklo_epi32(a, b), _mm256_unpacklo_epi32(c, d));
        __m256i toggled = _mm256_unpackhi_epi64(tails_ab, tails_cd);
        store(chunk->times + at, _mm256_sub_epi32(times, base));
        store(chunk->toggled + at, toggled);
        active = _mm256_or_si256(active, toggled);
    }
    uint32_t lanes[8];
    store(lanes, active);
    for (size_t lane = 0; lane < 8; lane++)
        chunk->active |= lanes[lane];
    chunk->count = at;
    gather_loop(chunk, changes, i, count);
}

AVX2 static size_t select_edges(const chunk_t *chunk, unsigned channel, int32_t *edges)
{
    __m256i to_sign = _mm256_set1_epi32(31 - (int)channel);
    size_t count = chunk->count;
    size_t kept = 0;
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        unsigned mask = sign_bits(_mm256_sllv_epi32(load(chunk->toggled + i), to_sign));
        __m256i order = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)set_bits[mask]));
        store(edges + kept, _mm256_permutevar8x32_epi32(load(chunk->times + i), order));
        kept += (size_t)__builtin_popcount(mask);
    }
    return kept + select_loop(chunk, i, channel, edges + kept);
}

/* Entries 0, 2, 8, 10, 4, 6, 12 and 14: putting them in order would cost more than it saves. It
 * reads nothing past the last of them. */
AVX2 static __m256i every_other(const int32_t *first)
{
    __m256 front = _mm256_castsi256_ps(load(first));
    __m256 back = _mm256_castsi256_ps(load(first + 7));
    return _mm256_castps_si256(_mm256_shuffle_ps(front, back, _MM_SHUFFLE(3, 1, 2, 0)));
}

typedef struct {
    __m256i min, max;
} ranges_t;

/* Minimums are unsigned, so that a mask of all ones takes a width out of them. */
AVX2 static ranges_t widen(ranges_t ranges, __m256i for_min, __m256i for_max)
{
    return (ranges_t){_mm256_min_epu32(ranges.min, for_min), _mm256_max_epi32(ranges.max, for_max)};
}

AVX2 static range_t joined(ranges_t ranges)
{
    int32_t mins[8];
    int32_t maxes[8];
    store(mins, ranges.min);
    store(maxes, ranges.max);
    range_t range = {INT32_MAX, 0};
    for (size_t lane = 0; lane < 8; lane++)
        range = widened(range, mins[lane], maxes[lane]);
    return range;
}

AVX2 static int32_t summed(__m256i sums)
{
    int32_t lanes[8];
    store(lanes, sums);
    int32_t sum = 0;
    for (size_t lane = 0; lane < 8; lane++)
        sum += lanes[lane];
    return sum;
}

AVX2 static void measure(block_t *block, int32_t longest_low)
{
    const int32_t *edges = block->edges;
    uint32_t count = block->count;
    __m256i longest_zero = _mm256_set1_epi32(block->one_from - 1);
    __m256i longest = _mm256_set1_epi32(longest_low);
    __m256i high_sum = _mm256_setzero_si256();
    __m256i t1h_sum = high_sum;
    __m256i t1l_sum = high_sum;
    ranges_t t0h = {_mm256_set1_epi32(INT32_MAX), high_sum};
    ranges_t t1h = t0h;
    ranges_t t0l = t0h;
    ranges_t t1l = t0h;
    ranges_t period = t0h;
    int32_t ones = 0;
    uint32_t i = 0;
    for (; i + 8 <= count; i += 8, edges += 16) {
        __m256i fall = every_other(edges + 1);
        __m256i high = _mm256_sub_epi32(fall, every_other(edges));
        __m256i low = _mm256_sub_epi32(every_other(edges + 2), fall);
        if (sign_bits(_mm256_sub_epi32(longest, low)))
            break;
        __m256i whole = _mm256_add_epi32(high, low);
        __m256i if_one = _mm256_cmpgt_epi32(high, longest_zero);
        __m256i if_zero = _mm256_xor_si256(if_one, _mm256_set1_epi32(-1));
        __m256i one_low = _mm256_and_si256(low, if_one);
        t0h = widen(t0h, high, _mm256_and_si256(high, if_zero));
        t1h = widen(t1h, _mm256_or_si256(high, if_zero), high);
        t0l = widen(t0l, _mm256_or_si256(low, if_one), _mm256_and_si256(low, if_zero));
        t1l = widen(t1l, _mm256_or_si256(low, if_zero), one_low);
        period = widen(period, whole, whole);
        high_sum = _mm256_add_epi32(high_sum, high);
        t1h_sum = _mm256_add_epi32(t1h_sum, _mm256_and_si256(high, if_one));
        t1l_sum = _mm256_add_epi32(t1l_sum, one_low);
        ones += __builtin_popcount(sign_bits(if_one));
        block->values[i / 8] = in_wire_order[sign_bits(if_one)];
        store(block->highs + i, high);
    }
    measure_loop(block, longest_low, i,
                 (totals_t){joined(t0h), joined(t1h), joined(t0l), joined(t1l), joined(period),
                            ones, summed(high_sum), summed(t1h_sum), summed(t1l_sum)});
}

AVX2 static uint32_t count_values(const int32_t *values, size_t count, range_t range)
{
    return count_loop(values, count, range);
}

const kernels_t *ws_best_kernels(void)
{
    static const kernels_t avx2 = {gather, select_edges, measure, count_values};
    static GOnce once = G_ONCE_INIT;
    if (!__builtin_cpu_supports("avx2"))
        return &ws_portable_kernels;
    g_once(&once, fill_tables, NULL);
    return &avx2;
}
#endif
