#include "block.h"

#include "mem.h"
#include "minmax.h"
#include "tuning.h"

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the encoders write DMA words in the processor's byte order, which must be little-endian"
#endif

#define EVEN_BYTES 0x00ff00ffu

/* Whether a lane's wire bytes are its array's bytes, in whatever order. */
static bool is_plain(const ledsim_frame_t *frame, unsigned lane)
{
    const ledsim_strip_t *strip = &frame->strips[lane];
    unsigned led_bytes = frame->plan->lanes[lane].led_bytes;
    return ((led_bytes == 3 && strip->format == LEDSIM_RGB8) ||
            (led_bytes == 4 && strip->format == LEDSIM_RGBW8)) &&
           !strip->chipset->preamble.length && !strip->chipset->reserves_ff;
}

/* The lane whose order the block takes. Its LED must divide every lane's, so that the order
 * repeats alike on all of them. */
static const ledsim_lane_plan_t *choose_model(const ledsim_frame_t *frame)
{
    const ledsim_plan_t *plan = frame->plan;
    unsigned model = 0;
    while (model < plan->lane_count && !is_plain(frame, model))
        model++;
    if (model == plan->lane_count)
        return NULL;
    for (unsigned lane = 0; lane < plan->lane_count; lane++) {
        if (plan->lanes[lane].led_bytes % plan->lanes[model].led_bytes)
            return NULL;
    }
    return &plan->lanes[model];
}

static uint32_t find_plain_end(const ledsim_block_t *block, const ledsim_frame_t *frame)
{
    if (block->copied_lanes != UINT16_MAX || frame->brightness != UINT8_MAX)
        return 0;
    uint32_t end = UINT32_MAX;
    for (unsigned lane = 0; lane < LEDSIM_MAX_LANES; lane++)
        end = ledsim_min(end, frame->plan->lanes[lane].wire_bytes);
    return end;
}

void ledsim_block_begin(ledsim_block_t *block, const ledsim_frame_t *frame)
{
    const ledsim_lane_plan_t *model = choose_model(frame);
    unsigned period = model ? model->led_bytes : 1;
    memset(block, 0, sizeof *block);
    for (unsigned led = 0; led < LEDSIM_BLOCK_BYTES; led += period) {
        for (unsigned i = 0; i < period; i++) {
            unsigned place = led + (model ? model->channel_of[i] : 0u);
            block->place[led + i] = (uint8_t)place;
            block->plane_at[led + i] = (uint8_t)(place % 2 * 8 * LEDSIM_PLANE_STEP + place / 2);
        }
    }
    for (unsigned lane = 0; model && lane < frame->plan->lane_count; lane++) {
        const ledsim_lane_plan_t *planned = &frame->plan->lanes[lane];
        if (is_plain(frame, lane) && planned->led_bytes == period &&
            memcmp(planned->channel_of, model->channel_of, period) == 0)
            block->copied_lanes |= 1u << lane;
    }
    if (LEDSIM_LARGE_PROCESSOR)
        block->plain_end = find_plain_end(block, frame);
}

/* A small processor cannot load a word from any address, and its memcpy may go byte by byte. */
static void copy_row(const uint8_t *restrict source, uint32_t *restrict row)
{
    if (LEDSIM_LARGE_PROCESSOR) {
        memcpy(row, source, LEDSIM_BLOCK_BYTES);
        return;
    }
    LEDSIM_UNROLL_UNLESS_SMALL
    for (unsigned i = 0; i < LEDSIM_BLOCK_WORDS; i++, source += 4) {
        row[i] = (uint32_t)source[0] | (uint32_t)source[1] << 8 | (uint32_t)source[2] << 16 |
                 (uint32_t)source[3] << 24;
    }
}

/* Two bytes a multiply: neither product outgrows its 16 bits. */
static void dim_row(uint32_t *row, uint32_t scale)
{
    for (unsigned i = 0; i < LEDSIM_BLOCK_WORDS; i++) {
        row[i] = ((row[i] & EVEN_BYTES) * scale >> 8 & EVEN_BYTES) |
                 ((row[i] >> 8 & EVEN_BYTES) * scale & ~EVEN_BYTES);
    }
}

/* A bit's address in 16 words has digits that name its lane, and digits that name its place in
 * the word. This swaps the digit of each that is worth `distance`, for all 512 bits at once. */
LEDSIM_INLINE void swap_digits(uint32_t words[LEDSIM_MAX_LANES], unsigned distance, uint32_t mask)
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

/* Columns are independent, so a compiler with vectors takes several at once. */
static void transpose(ledsim_block_t *block)
{
    for (unsigned column = 0; column < LEDSIM_BLOCK_WORDS; column++) {
        uint32_t words[LEDSIM_MAX_LANES];
        LEDSIM_UNROLL
        for (unsigned i = 0; i < LEDSIM_MAX_LANES; i++)
            words[i] = block->data.words[i][column];
        swap_digits(words, 1, 0x55555555u);
        swap_digits(words, 2, 0x33333333u);
        swap_digits(words, 4, 0x0f0f0f0fu);
        swap_digits(words, 8, EVEN_BYTES);
        LEDSIM_UNROLL
        for (unsigned i = 0; i < LEDSIM_MAX_LANES; i++)
            block->data.words[i][column] = words[i];
    }
}

static void gather(ledsim_block_t *block, const ledsim_frame_t *frame, uint32_t first)
{
    const ledsim_lane_plan_t *lanes = frame->plan->lanes;
    const ledsim_strip_t *strips = frame->strips;
    const unsigned lane_count = frame->plan->lane_count;
    const uint32_t copied_lanes = block->copied_lanes;
    const uint32_t scale = frame->brightness + 1u;
    for (unsigned lane = 0; lane < lane_count; lane++) {
        uint32_t end = lanes[lane].wire_bytes;
        if (end >= first + LEDSIM_BLOCK_BYTES && (copied_lanes >> lane & 1u)) {
            copy_row((const uint8_t *)strips[lane].pixels + first, block->data.words[lane]);
            if (scale <= UINT8_MAX)
                dim_row(block->data.words[lane], scale);
        } else if (end > first) {
            ledsim_pack(frame, lane, first, ledsim_min(end - first, LEDSIM_BLOCK_BYTES),
                        block->data.bytes[lane], block->place);
        }
    }
}

void ledsim_block_slice(ledsim_block_t *block, const ledsim_frame_t *frame, uint32_t first)
{
    /* Where a row is a few vector moves, deciding about each lane costs more than copying it. */
    if (LEDSIM_LARGE_PROCESSOR && first + LEDSIM_BLOCK_BYTES <= block->plain_end) {
        LEDSIM_UNROLL
        for (unsigned lane = 0; lane < LEDSIM_MAX_LANES; lane++)
            copy_row((const uint8_t *)frame->strips[lane].pixels + first, block->data.words[lane]);
    } else {
        gather(block, frame, first);
    }
    transpose(block);
}
