/* Bit-slicing: from a byte for each of 16 lanes to a 16-lane word for each of 8 bits. */
#ifndef LEDSIM_TRANSPOSE_H
#define LEDSIM_TRANSPOSE_H

#include <stdint.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the encoders write DMA words in the processor's byte order, which must be little-endian"
#endif

typedef union {
    uint8_t bytes[16];
    uint32_t words[4];
} ledsim_slice_t;

/* Where a lane's byte goes in a slice. This order saves the transpose two rounds of exchanges. */
static inline unsigned ledsim_slice_index(unsigned lane)
{
    return (lane & 3u) * 4 + (lane >> 2 & 1u) * 2 + (lane >> 3);
}

/* Exchanges the bits of `high` under mask with the bits of `low` that lie `shift` above them. */
static inline void ledsim_exchange(uint32_t *low, uint32_t *high, unsigned shift, uint32_t mask)
{
    uint32_t differing = ((*low >> shift) ^ *high) & mask;
    *high ^= differing;
    *low ^= differing << shift;
}

/* planes[0] gets every lane's most significant bit, with lane k in bit k.
 *
 * A bit's address in the slice has seven binary digits. Each round swaps one digit that names the
 * lane with one that names the bit, for all 128 bits at once. */
static inline void ledsim_transpose(const ledsim_slice_t *slice, uint16_t planes[8])
{
    uint32_t words[4] = {slice->words[0], slice->words[1], slice->words[2], slice->words[3]};
    ledsim_exchange(&words[0], &words[1], 1, 0x55555555u);
    ledsim_exchange(&words[2], &words[3], 1, 0x55555555u);
    ledsim_exchange(&words[0], &words[2], 2, 0x33333333u);
    ledsim_exchange(&words[1], &words[3], 2, 0x33333333u);
    for (unsigned i = 0; i < 4; i++) {
        ledsim_exchange(&words[i], &words[i], 12, 0x0000f0f0u);
        planes[7 - i] = (uint16_t)words[i];
        planes[3 - i] = (uint16_t)(words[i] >> 16);
    }
}

#endif
