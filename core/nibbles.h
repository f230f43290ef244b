/* Writes a bus that is 1, 2 or 4 bits wide, on which several slots share a byte.
 *
 * Four bits of data are a nibble: four LED bits of one lane, two of two lanes, or one of four. Lane
 * 0 has the lowest bits, and within a lane the highest is sent first. On any of these buses a
 * nibble takes 4 * bit_slots bits, which are copied from a table of 16 entries.
 *
 * If bit_slots is odd, only a pair of nibbles takes whole bytes. Each side of the pair then has a
 * table of its own, and the two share the middle byte. At 3 slots a bit:
 *
 *     byte      | 0       | 1       | 2       |
 *     side      | first        | second       |
 *
 * An entry has room for only so many bytes. A nibble that takes more is cut into pieces, and the
 * frame is gone through once for each. */
#ifndef LEDSIM_NIBBLES_H
#define LEDSIM_NIBBLES_H

#include "span.h"

#define LEDSIM_PIECE_BYTES 16u

typedef struct {
    union {
        uint8_t bytes[16][LEDSIM_PIECE_BYTES];
        uint32_t words[16][LEDSIM_PIECE_BYTES / 4];
    } entries;
    uint8_t offset; /* in the group, of an entry's first byte */
    /* An entry's bytes from `first` up to but not including `end` are copied whole. */
    uint8_t first;
    uint8_t end;
    uint8_t shared;      /* the index of the shared byte */
    uint8_t shared_mask; /* this side's bits in that byte, or 0 if it is not to be written */
} ledsim_nibble_side_t;

typedef struct {
    ledsim_nibble_side_t sides[2];
    uint32_t side_count;
    uint32_t group_bytes; /* what one nibble of each side takes */
    uint32_t width;
} ledsim_nibble_table_t;

typedef enum {
    LEDSIM_LOW_BIT_FIRST = 0,
    LEDSIM_HIGH_BIT_FIRST = 7,
} ledsim_bit_order_t;

static inline unsigned ledsim_nibble_pieces(uint32_t bit_slots)
{
    return (bit_slots - 1) / (2 * LEDSIM_PIECE_BYTES) + 1;
}

/* `active` has a bit for each lane whose strip has not ended. For a primed frame, the table leaves
 * out the bytes at either end of a side that do not depend on the data. */
void ledsim_make_nibble_table(ledsim_nibble_table_t *table, const ledsim_frame_t *frame,
                              uint32_t active, unsigned piece, ledsim_bit_order_t order);

/* Splits `width` rows with two nibbles in each byte into twice as many with one. The high nibbles
 * go to the later rows. Each is left in the top of its byte, where it is its entry's offset. */
void ledsim_split_nibbles(uint32_t *rows, unsigned width);

void ledsim_write_nibbles(const ledsim_nibble_table_t *table, const ledsim_span_t *span);

#endif
