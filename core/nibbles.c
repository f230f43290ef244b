#include "nibbles.h"

#include "minmax.h"
#include "tuning.h"

#define HIGH_NIBBLES_MASK 0xf0f0f0f0u

/* Where one lane's slots of one LED bit lie in an entry, in bits. `start` wraps round below zero
 * for an LED bit that begins before the piece does. */
typedef struct {
    uint32_t start;
    uint32_t step;
    ledsim_bit_order_t order;
} slot_places_t;

static void raise_slots(uint8_t *entry, const slot_places_t *places, uint32_t first, uint32_t end)
{
    const uint32_t step = places->step;
    const uint32_t order = places->order;
    const uint32_t stop = places->start + end * step;
    for (uint32_t bit = places->start + first * step; bit != stop; bit += step) {
        if (bit < 8 * LEDSIM_PIECE_BYTES)
            entry[bit / 8] |= (uint8_t)(1u << (bit % 8 ^ order));
    }
}

/* Each bit of a nibble flips its own slots and no others. So this draws only the entry for 0 and
 * what each single bit flips, and combines those into the other entries. `start` is the bit of an
 * entry at which the side begins. */
static void fill_entries(ledsim_nibble_side_t *side, const ledsim_plan_t *plan, uint32_t active,
                         uint32_t start, ledsim_bit_order_t order)
{
    const uint32_t width = plan->layout.width;
    const uint32_t lane_bits = 4 / width;
    for (unsigned i = 0; i < LEDSIM_PIECE_BYTES / 4; i++) {
        side->entries.words[0][i] = 0;
        for (unsigned bit = 0; bit < 4; bit++)
            side->entries.words[1u << bit][i] = 0;
    }
    for (unsigned bit = 0; bit < 4; bit++) {
        unsigned lane = bit / lane_bits;
        uint32_t bits_before = lane_bits - 1 - bit % lane_bits;
        slot_places_t places = {start + bits_before * plan->bit_slots * width + lane, width, order};
        uint32_t zero = 0;
        if (active >> lane & 1u) {
            zero = plan->lanes[lane].zero_slots;
            raise_slots(side->entries.bytes[1u << bit], &places, zero, plan->lanes[lane].one_slots);
        }
        bool idles_high = plan->idle_high >> lane & 1u;
        raise_slots(side->entries.bytes[0], &places, idles_high ? zero : 0,
                    idles_high ? plan->bit_slots : zero);
    }
    for (unsigned bit = 1; bit < 16; bit *= 2) {
        /* Going downwards, the entry that holds the bit's flips is the last to be overwritten. */
        for (unsigned lower = bit; lower-- > 0;) {
            LEDSIM_UNROLL_UNLESS_SMALL
            for (unsigned i = 0; i < LEDSIM_PIECE_BYTES / 4; i++) {
                side->entries.words[bit + lower][i] =
                    side->entries.words[lower][i] ^ side->entries.words[bit][i];
            }
        }
    }
}

static bool needs_writing(const ledsim_nibble_side_t *side, unsigned byte, bool primed)
{
    return !primed || side->entries.bytes[0][byte] != side->entries.bytes[15][byte];
}

void ledsim_make_nibble_table(ledsim_nibble_table_t *table, const ledsim_frame_t *frame,
                              uint32_t active, unsigned piece, ledsim_bit_order_t order)
{
    const uint32_t bit_slots = frame->plan->bit_slots;
    const uint32_t middle = bit_slots / 2;
    const uint32_t skipped = piece * LEDSIM_PIECE_BYTES;
    const uint32_t length = ledsim_min(bit_slots - middle - skipped, LEDSIM_PIECE_BYTES);
    table->side_count = 1 + bit_slots % 2;
    table->group_bytes = bit_slots * table->side_count / 2;
    table->width = frame->plan->layout.width;
    for (unsigned is_second = 0; is_second < table->side_count; is_second++) {
        ledsim_nibble_side_t *side = &table->sides[is_second];
        uint32_t offset = is_second * middle + skipped;
        fill_entries(side, frame->plan, active, is_second * 4 * bit_slots - 8 * offset, order);

        uint32_t first = 0;
        uint32_t end = length;
        side->shared_mask = 0;
        if (bit_slots % 2 && middle - offset < length) {
            side->shared = (uint8_t)(is_second ? first++ : --end);
            if (needs_writing(side, side->shared, frame->primed))
                side->shared_mask = is_second == (order == LEDSIM_LOW_BIT_FIRST) ? 0xf0 : 0x0f;
        }
        while (first < end && !needs_writing(side, first, frame->primed))
            first++;
        while (first < end && !needs_writing(side, end - 1, frame->primed))
            end--;
        side->offset = (uint8_t)offset;
        side->first = (uint8_t)first;
        side->end = (uint8_t)end;
    }
}

void ledsim_split_nibbles(uint32_t *rows, unsigned width)
{
    uint32_t *const later_rows = rows + width * LEDSIM_BLOCK_WORDS;
    for (uint32_t *high = later_rows; rows != later_rows;) {
        LEDSIM_UNROLL_UNLESS_SMALL
        for (unsigned i = 0; i < LEDSIM_BLOCK_WORDS; i++) {
            uint32_t word = *rows;
            *high++ = word & HIGH_NIBBLES_MASK;
            *rows++ = word << 4 & HIGH_NIBBLES_MASK;
        }
    }
}

/* One side's nibbles in a span. The distances are in bytes. */
typedef struct {
    ledsim_span_t span;     /* `rows` is the row of the side's last nibble */
    const uint8_t *entries; /* the first byte to copy, in the entry for 0 */
    size_t groups;          /* in a wire byte */
    size_t group_bytes;
    size_t row_step; /* back to the side's next nibble */
} pass_t;

/* Copies `length` bytes of an entry to each group, but leaves the bits of `kept` as they are.
 * Returns `length`, which must be a constant, so that the innermost loop becomes plain loads and
 * stores. */
LEDSIM_INLINE unsigned write_pass(pass_t pass, unsigned length, unsigned kept)
{
    const size_t stride = pass.groups * pass.group_bytes;
    for (size_t group = 0; group < pass.groups; group++) {
        const uint8_t *row = pass.span.rows + (pass.groups - 1 - group) * pass.row_step;
        uint8_t *first_out = pass.span.out + group * pass.group_bytes;
        LEDSIM_UNROLL_BY(4)
        for (size_t byte = 0; byte < pass.span.count; byte++) {
            const uint8_t *entry = pass.entries + row[pass.span.columns[byte]];
            uint8_t *out = first_out + byte * stride;
            LEDSIM_UNROLL
            for (unsigned i = 0; i < length; i++)
                out[i] = (uint8_t)((out[i] & kept) | entry[i]);
        }
    }
    return length;
}

/* Copies as many of `length` bytes as one pass can, and returns how many. */
LEDSIM_INLINE unsigned write_longest_pass(pass_t pass, unsigned length)
{
    if (!LEDSIM_SMALL && length >= 8)
        return write_pass(pass, 8, 0);
    if (!LEDSIM_SMALL && length >= 6)
        return write_pass(pass, 6, 0);
    if (!LEDSIM_SMALL && length == 5)
        return write_pass(pass, 5, 0);
    if (length >= 4)
        return write_pass(pass, 4, 0);
    if (!LEDSIM_SMALL && length == 3)
        return write_pass(pass, 3, 0);
    return length >= 2 ? write_pass(pass, 2, 0) : write_pass(pass, 1, 0);
}

void ledsim_write_nibbles(const ledsim_nibble_table_t *table, const ledsim_span_t *span)
{
    const uint32_t sides = table->side_count;
    pass_t pass = {.span = *span,
                   .groups = 2 * table->width / sides,
                   .group_bytes = table->group_bytes,
                   .row_step = sides * LEDSIM_BLOCK_BYTES};
    for (unsigned is_second = 0; is_second < sides; is_second++) {
        const ledsim_nibble_side_t *side = &table->sides[is_second];
        const uint8_t *entries = (const uint8_t *)&side->entries;
        uint8_t *out = span->out + side->offset;
        pass.span.rows = span->rows + (sides - 1 - is_second) * LEDSIM_BLOCK_BYTES;
        for (unsigned byte = side->first; byte < side->end;) {
            pass.entries = entries + byte;
            pass.span.out = out + byte;
            byte += write_longest_pass(pass, side->end - byte);
        }
        if (side->shared_mask) {
            pass.entries = entries + side->shared;
            pass.span.out = out + side->shared;
            write_pass(pass, 1, ~(unsigned)side->shared_mask);
        }
    }
}
