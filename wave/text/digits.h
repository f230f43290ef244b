/* Parses decimal digits eight at a time, in one 64-bit word (SWAR). */
#ifndef WAVE_TEXT_DIGITS_H
#define WAVE_TEXT_DIGITS_H

#include "io/word.h"

#include <glib.h>
#include <stdint.h>
#include <string.h>

#define WAVE_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* Loads eight characters, the first in the low byte, with each digit turned into its value. */
static inline uint64_t wave_load_digits(const uint8_t *text)
{
    return wave_load_word(text) ^ WAVE_EACH_BYTE('0');
}

static inline unsigned wave_count_digits(uint64_t digits)
{
    uint64_t others = (digits | (digits + WAVE_EACH_BYTE(6))) & WAVE_EACH_BYTE(0xf0);
    return others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
}

/* The value of the first `count` digits, from 1 to 8. Three multiplications join neighbours into
 * pairs, then fours, then all eight. */
static inline uint64_t wave_digits_value(uint64_t digits, unsigned count)
{
    digits <<= 64 - 8 * count;
    digits = (digits * (10 << 8 | 1)) >> 8 & UINT64_C(0x00ff00ff00ff00ff);
    digits = (digits * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000ffff0000ffff);
    return (digits * (UINT64_C(10000) << 32 | 1)) >> 32;
}

#endif
