/* Reads eight bytes at once, from any address. */
#ifndef WAVE_IO_WORD_H
#define WAVE_IO_WORD_H

#include <glib.h>
#include <stdint.h>
#include <string.h>

/* The first byte is the lowest, on any processor. */
static inline uint64_t wave_load_word(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return GUINT64_FROM_LE(word);
}

#endif
