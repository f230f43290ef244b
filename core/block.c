#include "block.h"

#include "mem.h"
#include "minmax.h"
#include "tuning.h"

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the encoders write DMA words in the processor's byte order, which must be little-endian"
#endif

#define EVEN_BYTES_MASK 0x00ff00ffu

/* Whether a lane sends the bytes of its array unchanged, though perhaps in another colour order. */
static bool needs_only_reordering(const ledsim_frame_t *frame, unsigned lane)
{
    const ledsim_strip_t *strip = &frame->strips[lane];
    unsigned led_bytes = frame->plan->lanes[lane].led_bytes;
    return ((led_bytes == 3 && strip->format == LEDSIM_RGB8) ||
            (led_bytes == 4 && strip->format == LEDSIM_RGBW8)) &&
           !strip->chipset->preamble.length && !strip->chipset->reserves_ff;
}

/* Returns the lane whose colour order the block will use, or NULL to use wire order. The bytes in
 * each lane's LED must be a multiple of those in this lane's, so that the same reordering repeats
 * in every LED of every lane. */
static const ledsim_lane_plan_t *choose_reference_lane(const ledsim_frame_t *frame)
{
    const ledsim_plan_t *plan = frame->plan;
    unsigned reference = 0;
    while (reference < plan->lane_count && !needs_only_reordering(frame, reference))
        reference++;
    if (reference == plan->lane_count)
        return NULL;
    for (unsigned lane = 0; lane < plan->lane_count; lane++) {
        if (plan->lanes[lane].led_bytes % plan->lanes[reference].led_bytes)
            return NULL;
    }
    return &plan->lanes[reference];
}

static uint32_t find_all_direct_end(const ledsim_block_t *block, const ledsim_frame_t *frame)
{
    if (block->direct_lanes != UINT16_MAX || frame->brightness != UINT8_MAX)
        return 0;
    uint32_t end = UINT32_MAX;
    for (unsigned lane = 0; lane < LEDSIM_MAX_LANES; lane++)
        end = ledsim_min(end, frame->plan->lanes[lane].wire_bytes);
    return end;
}

void ledsim_block_begin(ledsim_block_t *block, const ledsim_frame_t *frame)
{
    const ledsim_lane_plan_t *reference = choose_reference_lane(frame);
    unsigned led_bytes = reference ? reference->led_bytes : 1;
    memset(block, 0, sizeof *block);
    for (unsigned led = 0; led < LEDSIM_BLOCK_BYTES; led += led_bytes) {
        for (unsigned i = 0; i < led_bytes; i++) {
            unsigned position = led + (reference ? reference->channel_of[i] : 0u);
            block->positions[led + i] = (uint8_t)position;
            /* The transpose leaves the planes of even bytes in rows 0 to 7, and those of odd bytes
             * in rows 8 to 15. */
            block->plane_index[led + i] =
                (uint8_t)(position % 2 * 8 * LEDSIM_PLANE_STEP + position / 2);
        }
    }
    for (unsigned lane = 0; reference && lane < frame->plan->lane_count; lane++) {
        const ledsim_lane_plan_t *lane_plan = &frame->plan->lanes[lane];
        if (needs_only_reordering(frame, lane) && lane_plan->led_bytes == led_bytes &&
            memcmp(lane_plan->channel_of, reference->channel_of, led_bytes) == 0)
            block->direct_lanes |= 1u << lane;
    }
    if (LEDSIM_64_BIT_PROCESSOR)
        block->all_direct_end = find_all_direct_end(block, frame);
}

/* A microcontroller may not allow unaligned loads, and its memcpy may go byte by byte, so there
 * each word is put together here. */
static void copy_row(const uint8_t *restrict source, uint32_t *restrict row)
{
    if (LEDSIM_64_BIT_PROCESSOR) {
        memcpy(row, source, LEDSIM_BLOCK_BYTES);
        return;
    }
    LEDSIM_UNROLL_UNLESS_SMALL
    for (unsigned i = 0; i < LEDSIM_BLOCK_WORDS; i++, source += 4) {
        row[i] = (uint32_t)source[0] | (uint32_t)source[1] << 8 | (uint32_t)source[2] << 16 |
                 (uint32_t)source[3] << 24;
    }
}

/* Scales each byte by scale / 256. One multiply handles two bytes that lie 16 bits apart, since
 * neither product needs more than 16 bits. */
static void dim_row(uint32_t *row, uint32_t scale)
{
    for (unsigned i = 0; i < LEDSIM_BLOCK_WORDS; i++) {
        row[i] = ((row[i] & EVEN_BYTES_MASK) * scale >> 8 & EVEN_BYTES_MASK) |
                 ((row[i] >> 8 & EVEN_BYTES_MASK) * scale & ~EVEN_BYTES_MASK);
    }
}

/* One delta-swap stage of a 16 x 32 bit-matrix transpose.
 *
 * The 16 words are two 16 x 16 bit matrices side by side, with a lane in each row. A square matrix
 * is transposed by exchanging its upper right and lower left quarters, and then doing the same
 * inside each quarter, down to single bits. This makes that exchange between all the squares whose
 * side is `distance`. `mask` selects the low `distance` bits of each group of 2 * `distance`. The
 * stages may run in any order. XOR finds the bits that differ, and flipping them in both words
 * swaps them. */
LEDSIM_INLINE void delta_swap(uint32_t words[LEDSIM_MAX_LANES], unsigned distance, uint32_t mask)
{
    LEDSIM_UNROLL
    for (unsigned low = 0; low < LEDSIM_MAX_LANES; low++) {
        if (low & distance)
            continue;
        uint32_t differing = (words[low] >> distance ^ words[low + distance]) & mask;
        words[low + distance] ^= differing;
        words[low] ^= differing << distance;
    }
}

/* Turns the block's bytes into planes, four bytes of each lane at a time. The columns are
 * independent, so a compiler can vectorise the loop. */
static void transpose(ledsim_block_t *block)
{
    for (unsigned column = 0; column < LEDSIM_BLOCK_WORDS; column++) {
        uint32_t words[LEDSIM_MAX_LANES];
        LEDSIM_UNROLL
        for (unsigned i = 0; i < LEDSIM_MAX_LANES; i++)
            words[i] = block->data.words[i][column];
        delta_swap(words, 1, 0x55555555u);
        delta_swap(words, 2, 0x33333333u);
        delta_swap(words, 4, 0x0f0f0f0fu);
        delta_swap(words, 8, EVEN_BYTES_MASK);
        LEDSIM_UNROLL
        for (unsigned i = 0; i < LEDSIM_MAX_LANES; i++)
            block->data.words[i][column] = words[i];
    }
}

static void gather_lanes(ledsim_block_t *block, const ledsim_frame_t *frame, uint32_t first)
{
    const ledsim_lane_plan_t *lanes = frame->plan->lanes;
    const ledsim_strip_t *strips = frame->strips;
    const unsigned lane_count = frame->plan->lane_count;
    const uint32_t direct_lanes = block->direct_lanes;
    const uint32_t scale = frame->brightness + 1u;
    for (unsigned lane = 0; lane < lane_count; lane++) {
        uint32_t end = lanes[lane].wire_bytes;
        if (end >= first + LEDSIM_BLOCK_BYTES && (direct_lanes >> lane & 1u)) {
            copy_row((const uint8_t *)strips[lane].pixels + first, block->data.words[lane]);
            if (scale <= UINT8_MAX)
                dim_row(block->data.words[lane], scale);
        } else if (end > first) {
            ledsim_pack_wire_bytes(frame, lane, first, ledsim_min(end - first, LEDSIM_BLOCK_BYTES),
                                   block->data.bytes[lane], block->positions);
        }
    }
}

void ledsim_block_slice(ledsim_block_t *block, const ledsim_frame_t *frame, uint32_t first)
{
    /* A 64-bit processor copies a row in a few vector moves, which is faster than testing what each
     * lane needs. */
    if (LEDSIM_64_BIT_PROCESSOR && first + LEDSIM_BLOCK_BYTES <= block->all_direct_end) {
        LEDSIM_UNROLL
        for (unsigned lane = 0; lane < LEDSIM_MAX_LANES; lane++)
            copy_row((const uint8_t *)frame->strips[lane].pixels + first, block->data.words[lane]);
    } else {
        gather_lanes(block, frame, first);
    }
    transpose(block);
}
