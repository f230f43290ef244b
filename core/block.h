/* Bit-slicing. A parallel bus sends one bit of every lane at once, but each strip's bytes lie in an
 * array of their own. So the encoder takes a block of LEDSIM_BLOCK_BYTES wire bytes from each lane,
 * a lane to a row, and transposes it. On a bus 8 or 16 bits wide the result is a bit plane for each
 * bit of those bytes: a word as wide as the bus, in which bit k is lane k's level in the slots that
 * depend on the data. A narrower bus gets nibbles, which nibbles.h describes.
 *
 * On a 16-bit bus, lanes k and k + 8 share row k, in alternate bytes. So the transpose for 8 lanes
 * leaves the two bytes of each plane side by side.
 *
 * Colours are reordered once for all lanes, and not once for each. The bytes are transposed in the
 * order in which they lie in the strips' arrays, and the planes are then read in wire order. A lane
 * whose array can be copied into the block as it is, is called direct. Any other lane's bytes are
 * reordered or converted as they are copied, and end up in the same order as the direct lanes'. */
#ifndef LEDSIM_BLOCK_H
#define LEDSIM_BLOCK_H

#include "span.h"

typedef struct {
    uint32_t words[LEDSIM_MAX_LANES * LEDSIM_BLOCK_WORDS];
    uint8_t columns[LEDSIM_BLOCK_BYTES]; /* for each wire byte, its offset in a row */
    /* A bit for each direct lane, and for each that would be direct in another colour order. */
    uint32_t direct_lanes;
    uint32_t reordered_lanes;
    /* Before this wire byte, all 16 lanes are direct, have data and idle low. */
    uint32_t all_direct_end;
} ledsim_block_t;

/* Chooses the block's byte order and finds the direct lanes. Call it once for each frame. */
void ledsim_block_begin(ledsim_block_t *block, const ledsim_frame_t *frame);

/* Slices the block that starts at wire byte `first`, which is a multiple of the block's size. Past
 * the end of its strip, a lane is idle. */
void ledsim_block_slice(ledsim_block_t *block, const ledsim_frame_t *frame, uint32_t first);

#endif
