/* Bit-slicing. A parallel bus sends one bit of every lane at once, but each strip's bytes lie in an
 * array of their own. So the encoder takes a block of LEDSIM_BLOCK_BYTES wire bytes from each of
 * the 16 lanes, and transposes it. The result is a bit plane for each bit of those bytes: a 16-bit
 * word in which bit k belongs to lane k.
 *
 * Colours are reordered once for all lanes, and not once for each. The bytes are transposed in the
 * order in which they lie in the strips' arrays, and the planes are then read in wire order. A lane
 * whose array can be copied into the block as it is, is called direct. Any other lane is first
 * converted to wire bytes, which are stored in the same order as the direct lanes' bytes. */
#ifndef LEDSIM_BLOCK_H
#define LEDSIM_BLOCK_H

#include "pixels.h"

#define LEDSIM_BLOCK_WORDS (LEDSIM_BLOCK_BYTES / 4)
/* The distance in `planes` from one bit of a byte to the next more significant bit. */
#define LEDSIM_PLANE_STEP (LEDSIM_BLOCK_BYTES / 2)

typedef struct {
    union {
        uint8_t bytes[LEDSIM_MAX_LANES][LEDSIM_BLOCK_BYTES];
        uint32_t words[LEDSIM_MAX_LANES][LEDSIM_BLOCK_WORDS];
        uint16_t planes[LEDSIM_MAX_LANES * LEDSIM_PLANE_STEP];
    } data;
    /* For each wire byte, its index in a lane's row of `bytes`. */
    uint8_t positions[LEDSIM_BLOCK_BYTES];
    /* For each wire byte, the index in `planes` of its lowest bit. */
    uint8_t plane_index[LEDSIM_BLOCK_BYTES];
    /* A bit for each direct lane. */
    uint32_t direct_lanes;
    /* Before this wire byte, all 16 lanes are direct, have data and need no dimming. */
    uint32_t all_direct_end;
} ledsim_block_t;

/* Chooses the block's byte order and finds the direct lanes. Call it once for each frame. */
void ledsim_block_begin(ledsim_block_t *block, const ledsim_frame_t *frame);

/* Makes the planes of the block that starts at wire byte `first`, which is a multiple of the
 * block's size. Past the end of its strip, a lane's bits are arbitrary. */
void ledsim_block_slice(ledsim_block_t *block, const ledsim_frame_t *frame, uint32_t first);

#endif
