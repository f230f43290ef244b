/* What block.h makes, and what slots.h and nibbles.h write out. */
#ifndef LEDSIM_SPAN_H
#define LEDSIM_SPAN_H

#include "pixels.h"

#define LEDSIM_BLOCK_WORDS (LEDSIM_BLOCK_BYTES / 4)

/* Wire bytes of a block whose slots lie side by side in the buffer.
 *
 * Each wire byte of all lanes has become a column of the block: eight planes on a wide bus, or
 * 2 * width nibbles on a narrow one. They lie in successive rows, and are sent from the last of
 * those to the first. A row is LEDSIM_BLOCK_BYTES long, or twice that on a 16-bit bus. */
typedef struct {
    const uint8_t *rows;
    const uint8_t *columns; /* for each wire byte, the offset of its column in a row */
    uint32_t count;         /* of wire bytes */
    uint8_t *out;
} ledsim_span_t;

#endif
