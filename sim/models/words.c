#include "models/words.h"

#ifdef __SSE2__
#include <emmintrin.h>
#else
#include <string.h>
#endif

#define BLOCK_WORDS 64

/* Inlined with a constant width, this is a single load. */
static inline uint32_t word_at(const espsim_words_t *words, unsigned width, size_t index)
{
    const uint8_t *at = words->bytes + index * width / 8;
    if (width == 24)
        return (uint32_t)(at[0] | at[1] << 8 | at[2] << 16);
    if (width == 16)
        return (uint32_t)(at[0] | at[1] << 8);
    unsigned shift = (unsigned)(index * width % 8) ^ (words->high_first ? 8 - width : 0);
    return (uint32_t)(at[0] >> shift) & ((1u << width) - 1);
}

uint32_t espsim_word_at(const espsim_words_t *words, size_t index)
{
    return word_at(words, words->width, index);
}

#ifdef __SSE2__
static inline __m128i load(const uint8_t *at)
{
    return _mm_loadu_si128((const __m128i *)at);
}

/* Bit k is set if word k of sixteen equals the word before it. */
static inline uint64_t repeated_words(const uint8_t *at, unsigned width)
{
    __m128i equal = width == 8 ? _mm_cmpeq_epi8(load(at), load(at - 1))
                               : _mm_packs_epi16(_mm_cmpeq_epi16(load(at), load(at - 2)),
                                                 _mm_cmpeq_epi16(load(at + 16), load(at + 14)));
    return (uint64_t)_mm_movemask_epi8(equal);
}
#else
static inline uint64_t repeated_words(const uint8_t *at, unsigned width)
{
    const uint8_t *before = at - width / 8;
    uint64_t equal = 0;
    for (unsigned k = 0; k < 16; k++)
        equal |= (uint64_t)!memcmp(at + k * width / 8, before + k * width / 8, width / 8) << k;
    return equal;
}
#endif

__attribute__((always_inline)) static inline wave_change_t *
find_changes(espsim_words_t words, unsigned width, espsim_stretch_t stretch, uint32_t *level,
             wave_change_t *out)
{
    size_t index = stretch.first;
    size_t end = index + stretch.count;
    wave_time_t time = stretch.time;
    uint32_t last = *level;
    while (index < end) {
        /* Most words repeat, so blocks are compared with themselves shifted by one word. The first
         * word has none before it in the buffer, and so is always compared alone. */
        if ((width == 8 || width == 16) && index > stretch.first && end - index >= BLOCK_WORDS) {
            uint64_t same = 0;
            for (unsigned k = 0; k < BLOCK_WORDS; k += 16)
                same |= repeated_words(words.bytes + (index + k) * (width / 8), width) << k;
            for (uint64_t differs = ~same; differs; differs &= differs - 1) {
                unsigned k = (unsigned)__builtin_ctzll(differs);
                uint32_t word = word_at(&words, width, index + k);
                *out++ = (wave_change_t){.time = time + k * stretch.step, .toggled = word ^ last};
                last = word;
            }
            index += BLOCK_WORDS;
            time += BLOCK_WORDS * stretch.step;
        } else {
            uint32_t word = word_at(&words, width, index++);
            *out = (wave_change_t){.time = time, .toggled = word ^ last};
            out += word != last;
            last = word;
            time += stretch.step;
        }
    }
    *level = last;
    return out;
}

wave_change_t *espsim_find_changes(const espsim_words_t *words, espsim_stretch_t stretch,
                                   uint32_t *level, wave_change_t *out)
{
    if (words->width == 16)
        return find_changes(*words, 16, stretch, level, out);
    if (words->width == 8)
        return find_changes(*words, 8, stretch, level, out);
    return find_changes(*words, words->width, stretch, level, out);
}
