/* A buffer read as the words of a bus, and a fast search for where they change. */
#ifndef ESPSIM_WORDS_H
#define ESPSIM_WORDS_H

#include "wave/stream.h"

typedef struct {
    const uint8_t *bytes; /* words wider than a byte are little-endian */
    size_t count;
    unsigned width;  /* 1, 2, 4, 8, 16 or 24 bits */
    bool high_first; /* the order of the words within a byte */
} espsim_words_t;

static inline size_t espsim_words_size(const espsim_words_t *words)
{
    return (words->count * words->width + 7) / 8;
}

uint32_t espsim_word_at(const espsim_words_t *words, size_t index);

/* Consecutive words that are sent at even steps in time. */
typedef struct {
    size_t first, count; /* at least one word */
    wave_time_t time;    /* of the first */
    wave_time_t step;
} espsim_stretch_t;

/* Writes a change for each word that differs from the one before it, and returns the end of those
 * changes. `*level` is the word before the first, and is left as the last. `out` must have room
 * for one change per word. */
wave_change_t *espsim_find_changes(const espsim_words_t *words, espsim_stretch_t stretch,
                                   uint32_t *level, wave_change_t *out);

#endif
