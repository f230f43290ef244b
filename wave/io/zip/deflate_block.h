/* Writes literals and matches as one DEFLATE block with its own Huffman codes (RFC 1951). */
#ifndef WAVE_ZIP_DEFLATE_BLOCK_H
#define WAVE_ZIP_DEFLATE_BLOCK_H

#include "wave/source.h"

#define DEFLATE_MIN_MATCH 3u
#define DEFLATE_MAX_MATCH 258u
#define DEFLATE_WINDOW 32768u

typedef struct {
    uint16_t value;    /* a match's length, or a literal byte */
    uint16_t distance; /* 0 for a literal */
} deflate_token_t;

/* Replaces what `packed` holds with a whole DEFLATE stream. */
void deflate_write_block(const deflate_token_t *tokens, size_t count, GByteArray *packed);

#endif
