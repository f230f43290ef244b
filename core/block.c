#include "block.h"

#include "mem.h"
#include "minmax.h"
#include "nibbles.h"
#include "tuning.h"

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the encoders write DMA words in the processor's byte order, which must be little-endian"
#endif

#define MAX_ROWS 8u

/* Whether a lane sends the bytes of its array unchanged, though perhaps in another colour order. */
static bool needs_only_reordering(const ledsim_frame_t *frame, unsigned lane)
{
    const ledsim_strip_t *strip = &frame->strips[lane];
    unsigned led_bytes = frame->plan->lanes[lane].led_bytes;
    return ((led_bytes == 3 && strip->format == LEDSIM_RGB8) ||
            (led_bytes == 4 && strip->format == LEDSIM_RGBW8)) &&
           !frame->plan->lanes[lane].framing_bytes && !strip->chipset->reserves_ff;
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
    if (block->direct_lanes != UINT16_MAX || frame->plan->idle_high)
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
    unsigned spacing = frame->plan->layout.width == 16 ? 2 : 1;
    block->direct_lanes = block->reordered_lanes = block->all_direct_end = 0;
    for (unsigned led = 0; led < LEDSIM_BLOCK_BYTES; led += led_bytes) {
        for (unsigned i = 0; i < led_bytes; i++) {
            unsigned position = led + (reference ? reference->channel_of[i] : 0u);
            block->columns[led + i] = (uint8_t)(position * spacing);
        }
    }
    for (unsigned lane = 0; lane < frame->plan->lane_count; lane++) {
        const ledsim_lane_plan_t *lane_plan = &frame->plan->lanes[lane];
        if (!needs_only_reordering(frame, lane))
            continue;
        if (reference && lane_plan->led_bytes == led_bytes &&
            memcmp(lane_plan->channel_of, reference->channel_of, led_bytes) == 0)
            block->direct_lanes |= 1u << lane;
        else
            block->reordered_lanes |= 1u << lane;
    }
    if (LEDSIM_64_BIT_PROCESSOR)
        block->all_direct_end = find_all_direct_end(block, frame);
}

/* Copies and dims `count` bytes, which lie `step` apart in the source and `spacing` times as far
 * apart in the block. Those three must be constants. */
LEDSIM_INLINE void copy_bytes(const uint8_t *restrict source, uint8_t *restrict out, size_t count,
                              size_t step, size_t spacing, uint32_t scale)
{
    if (scale > UINT8_MAX) {
        LEDSIM_UNROLL_UNLESS_SMALL
        for (size_t i = 0; i < count; i++)
            out[i * step * spacing] = source[i * step];
    } else {
        /* Unrolled whole, this loads more values ahead than RV32 has registers for. */
        LEDSIM_UNROLL_BY(16)
        for (size_t i = 0; i < count; i++)
            out[i * step * spacing] = (uint8_t)(source[i * step] * scale >> 8);
    }
}

/* Copies a block of a lane that is not direct only because of its colour order. `led_bytes` must be
 * a constant. */
LEDSIM_INLINE void reorder_bytes(const uint8_t *source, const uint8_t *channel_of, uint8_t *out,
                                 ledsim_places_t places, size_t led_bytes, uint32_t scale)
{
    for (size_t i = 0; i < led_bytes; i++) {
        copy_bytes(source + channel_of[i], out + places.offsets[i], LEDSIM_BLOCK_BYTES / led_bytes,
                   led_bytes, places.spacing, scale);
    }
}

/* Zeroes one lane's bytes, and on a 16-bit bus those of the lane that shares its row. */
LEDSIM_INLINE void clear_row(uint32_t *row, unsigned spacing)
{
    LEDSIM_UNROLL_UNLESS_SMALL
    for (unsigned i = 0; i < spacing * LEDSIM_BLOCK_WORDS; i++)
        row[i] = 0;
}

/* Does not write past the end of the lane's strip. */
LEDSIM_INLINE void gather_lane(const ledsim_block_t *block, const ledsim_frame_t *frame,
                               unsigned lane, const ledsim_lane_plan_t *lane_plan, uint32_t first,
                               uint8_t *out, unsigned spacing)
{
    if (lane_plan->wire_bytes <= first)
        return;
    const uint32_t left = lane_plan->wire_bytes - first;
    const uint32_t scale = frame->brightness + 1u;
    const uint8_t *pixels = frame->strips[lane].pixels;
    if (left >= LEDSIM_BLOCK_BYTES && (block->direct_lanes >> lane & 1u)) {
        copy_bytes(pixels + first, out, LEDSIM_BLOCK_BYTES, 1, spacing, scale);
    } else if (!LEDSIM_SMALL && left >= LEDSIM_BLOCK_BYTES &&
               (block->reordered_lanes >> lane & 1u)) {
        const ledsim_places_t places = {block->columns, spacing};
        if (lane_plan->led_bytes == 3)
            reorder_bytes(pixels + first, lane_plan->channel_of, out, places, 3, scale);
        else
            reorder_bytes(pixels + first, lane_plan->channel_of, out, places, 4, scale);
    } else {
        ledsim_pack_wire_bytes(frame, lane, first, ledsim_min(left, LEDSIM_BLOCK_BYTES), out,
                               &(ledsim_places_t){block->columns, spacing});
    }
}

/* A wide bus's planes hold levels, so there a lane that idles high is inverted. */
LEDSIM_INLINE void gather_rows(ledsim_block_t *block, const ledsim_frame_t *frame, uint32_t first,
                               unsigned spacing)
{
    const ledsim_plan_t *plan = frame->plan;
    const unsigned rows = plan->layout.width / spacing;
    const uint32_t inverted_lanes = rows == MAX_ROWS ? plan->idle_high : 0;
    for (unsigned lane = 0; lane < rows; lane++) {
        uint32_t *row = block->words + lane * spacing * LEDSIM_BLOCK_WORDS;
        const unsigned partner = lane + (spacing - 1) * MAX_ROWS;
        if (ledsim_min(plan->lanes[lane].wire_bytes, plan->lanes[partner].wire_bytes) <
            first + LEDSIM_BLOCK_BYTES)
            clear_row(row, spacing);
        for (unsigned i = 0; i < spacing; i++)
            gather_lane(block, frame, lane + i * MAX_ROWS, &plan->lanes[lane + i * MAX_ROWS], first,
                        (uint8_t *)row + i, spacing);
        if (!inverted_lanes)
            continue;
        uint32_t flips = (inverted_lanes >> lane & 1u) * 0x00ff00ffu |
                         (inverted_lanes >> partner & 1u) * 0xff00ff00u;
        LEDSIM_UNROLL_UNLESS_SMALL
        for (unsigned i = 0; i < spacing * LEDSIM_BLOCK_WORDS; i++)
            row[i] ^= flips;
    }
}

/* A 64-bit processor fills a row in a few vector moves, which is faster than testing what each lane
 * needs. */
LEDSIM_INLINE void interleave(const uint8_t *restrict low, const uint8_t *restrict high,
                              uint8_t *restrict row, uint16_t scale)
{
    for (size_t i = 0; i < LEDSIM_BLOCK_BYTES; i++) {
        row[2 * i] = (uint8_t)((uint16_t)(low[i] * scale) >> 8);
        row[2 * i + 1] = (uint8_t)((uint16_t)(high[i] * scale) >> 8);
    }
}

static void gather_direct_rows(ledsim_block_t *block, const ledsim_frame_t *frame, uint32_t first)
{
    for (unsigned lane = 0; lane < MAX_ROWS; lane++) {
        const uint8_t *low = (const uint8_t *)frame->strips[lane].pixels + first;
        const uint8_t *high = (const uint8_t *)frame->strips[lane + MAX_ROWS].pixels + first;
        uint8_t *row = (uint8_t *)block->words + lane * 2 * LEDSIM_BLOCK_BYTES;
        if (frame->brightness == UINT8_MAX)
            interleave(low, high, row, UINT8_MAX + 1);
        else
            interleave(low, high, row, frame->brightness + 1u);
    }
}

/* One delta-swap stage of a bit-matrix transpose.
 *
 * The words are square bit matrices side by side, with a lane in each row. A square matrix is
 * transposed by exchanging its upper right and lower left quarters, and then doing the same inside
 * each quarter, down to single cells. This makes that exchange between all the squares whose side
 * is `distance` cells, of `cell_bits` bits each. The stages may run in any order. XOR finds the
 * bits that differ, and flipping them in both words swaps them. */
LEDSIM_INLINE void delta_swap(uint32_t *words, unsigned rows, unsigned distance, unsigned cell_bits)
{
    const unsigned shift = distance * cell_bits;
    /* This is the low half of each group of 2 * shift bits, such as 0x33333333 for a shift of 2. */
    const uint32_t mask = UINT32_MAX / ((1u << shift) + 1);
    LEDSIM_UNROLL
    for (unsigned low = 0; low < rows; low++) {
        if (low & distance || distance >= rows)
            continue;
        uint32_t differing = (words[low] >> shift ^ words[low + distance]) & mask;
        words[low + distance] ^= differing;
        words[low] ^= differing << shift;
    }
}

/* Transposes a word of each row at a time. The last two arguments must be constants. Two rows have
 * cells of two bits, so that a row of their matrix is a nibble. The words of a row are independent,
 * so a compiler can vectorise the loop. */
LEDSIM_INLINE void transpose(uint32_t *block, unsigned rows, unsigned row_words)
{
    for (unsigned word = 0; word < row_words; word++) {
        uint32_t words[MAX_ROWS];
        LEDSIM_UNROLL
        for (unsigned i = 0; i < rows; i++)
            words[i] = block[i * row_words + word];
        delta_swap(words, rows, 1, rows == 2 ? 2 : 1);
        delta_swap(words, rows, 2, 1);
        delta_swap(words, rows, 4, 1);
        LEDSIM_UNROLL
        for (unsigned i = 0; i < rows; i++)
            block[i * row_words + word] = words[i];
    }
}

void ledsim_block_slice(ledsim_block_t *block, const ledsim_frame_t *frame, uint32_t first)
{
    const unsigned width = frame->plan->layout.width;
    if (LEDSIM_64_BIT_PROCESSOR && first + LEDSIM_BLOCK_BYTES <= block->all_direct_end)
        gather_direct_rows(block, frame, first);
    else if (width == 16)
        gather_rows(block, frame, first, 2);
    else
        gather_rows(block, frame, first, 1);

    if (width == 16)
        transpose(block->words, MAX_ROWS, 2 * LEDSIM_BLOCK_WORDS);
    else if (width == 8)
        transpose(block->words, MAX_ROWS, LEDSIM_BLOCK_WORDS);
    else if (width == 4)
        transpose(block->words, 4, LEDSIM_BLOCK_WORDS);
    else if (width == 2)
        transpose(block->words, 2, LEDSIM_BLOCK_WORDS);
    if (width < 8)
        ledsim_split_nibbles(block->words, width);
}
