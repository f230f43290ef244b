/* Bit-slicing: from LEDSIM_BLOCK_BYTES wire bytes of each lane to a 16-lane word, a "plane", for
 * each of their bits.
 *
 * Colours are reordered once for all lanes, and not once for each: bytes are transposed in the
 * order in which they lie in the strips' arrays, and the planes are then read in wire order. */
#ifndef LEDSIM_BLOCK_H
#define LEDSIM_BLOCK_H

#include "pixels.h"

#define LEDSIM_BLOCK_WORDS (LEDSIM_BLOCK_BYTES / 4)
/* From the plane of one bit of a byte to that of the next more significant. */
#define LEDSIM_PLANE_STEP (LEDSIM_BLOCK_BYTES / 2)

typedef struct {
    union {
        uint8_t bytes[LEDSIM_MAX_LANES][LEDSIM_BLOCK_BYTES];
        uint32_t words[LEDSIM_MAX_LANES][LEDSIM_BLOCK_WORDS];
        uint16_t planes[LEDSIM_MAX_LANES * LEDSIM_PLANE_STEP];
    } data;
    uint8_t place[LEDSIM_BLOCK_BYTES];    /* of each wire byte, in a lane's row of `bytes` */
    uint8_t plane_at[LEDSIM_BLOCK_BYTES]; /* of each wire byte's lowest bit, in `planes` */
    uint32_t copied_lanes;                /* whose arrays already lie in that order */
    uint32_t plain_end;                   /* up to this wire byte, all 16 lanes need only copying */
} ledsim_block_t;

/* Once a frame. */
void ledsim_block_begin(ledsim_block_t *block, const ledsim_frame_t *frame);

/* Makes the planes from wire byte `first`, a multiple of the block's size. Past the end of its
 * strip, a lane's bits are arbitrary. */
void ledsim_block_slice(ledsim_block_t *block, const ledsim_frame_t *frame, uint32_t first);

#endif
