#include "slots.h"

#include "block.h"
#include "mem.h"
#include "minmax.h"
#include "tuning.h"

#define WORD_BITS (8u * (unsigned)sizeof(uintptr_t))
/* A narrow bus's LED bit is built in pieces of this size. That leaves room in a machine word for
 * the up to 7 bits that do not yet fill a byte. */
#define PIECE_BITS (WORD_BITS - 8)
#define MAX_PIECES (LEDSIM_MAX_BIT_SLOTS * 4 / PIECE_BITS + 1)
/* The most slots of a run that one pass over a span writes. */
#define MAX_PASS_SLOTS 10u

void ledsim_find_bit_shape(const ledsim_frame_t *frame, ledsim_bit_shape_t *shape)
{
    const ledsim_plan_t *plan = frame->plan;
    *shape = (ledsim_bit_shape_t){.bit_slots = plan->bit_slots,
                                  .width = plan->layout.width,
                                  .idle_high = plan->idle_high,
                                  .primed = frame->primed};
    for (uint32_t first = 0; first < plan->bit_slots;) {
        ledsim_slot_run_t run = {(uint8_t)first, (uint8_t)plan->bit_slots, 0, 0};
        for (unsigned i = 0; i < plan->lane_count; i++) {
            const ledsim_lane_plan_t *lane = &plan->lanes[i];
            if (first < lane->zero_slots) {
                run.always_high |= (uint16_t)(1u << i);
                run.end = (uint8_t)ledsim_min(run.end, lane->zero_slots);
            } else if (first < lane->one_slots) {
                run.high_if_one |= (uint16_t)(1u << i);
                run.end = (uint8_t)ledsim_min(run.end, lane->one_slots);
            }
        }
        shape->runs[shape->run_count++] = run;
        first = run.end;
    }
}

/* These make several neighbouring slots at once from a bit's plane, as
 *
 *     ((plane * spread) & from_data) ^ constant
 *
 * `spread` has the lowest bit of each slot set, so the multiply copies the plane into every slot.
 * For the copies not to overlap, the plane must have no bits beyond the bus's width. `from_data`
 * keeps the lanes whose level depends on the data in that slot. `constant` then raises the lanes
 * that are always high there, and inverts those that idle high. */
typedef struct {
    uintptr_t spread;
    uintptr_t from_data;
    uintptr_t constant;
} slot_masks_t;

static slot_masks_t masks_for_slots(const ledsim_bit_shape_t *shape, uint32_t first, uint32_t count)
{
    slot_masks_t masks = {0, 0, 0};
    const ledsim_slot_run_t *run = shape->runs;
    for (uint32_t i = 0; i < count; i++) {
        while (run->end <= first + i)
            run++;
        uint32_t shift = i * shape->width;
        masks.spread |= (uintptr_t)1 << shift;
        masks.from_data |= (uintptr_t)(run->high_if_one & shape->active) << shift;
        masks.constant |= (uintptr_t)((run->always_high & shape->active) ^ shape->idle_high)
                          << shift;
    }
    return masks;
}

/* Makes one pass over a span, and writes the same `length` slots of a run in each of its bits.
 * Returns `length`. The last two arguments must be constants, so that the compiler unrolls the
 * innermost loop into plain stores. */
LEDSIM_INLINE unsigned write_pass(ledsim_span_t span, slot_masks_t masks, uint32_t bit_bytes,
                                  unsigned length, bool is_16_bit)
{
    for (uint32_t i = 0; i < span.count; i++) {
        const uint16_t *lowest = span.planes + span.plane_index[i];
        for (const uint16_t *plane = lowest + 8 * LEDSIM_PLANE_STEP; plane != lowest;) {
            plane -= LEDSIM_PLANE_STEP;
            uintptr_t word = (*plane & masks.from_data) ^ masks.constant;
            LEDSIM_UNROLL
            for (unsigned slot = 0; slot < length; slot++) {
                if (is_16_bit)
                    ((uint16_t *)(void *)span.out)[slot] = (uint16_t)word;
                else
                    span.out[slot] = (uint8_t)word;
            }
            span.out += bit_bytes;
        }
    }
    return length;
}

/* Writes as many of `length` slots as one pass can, and returns how many. Each pass length costs
 * flash, so there are only a few. */
LEDSIM_INLINE unsigned write_longest_pass(ledsim_span_t span, slot_masks_t masks,
                                          uint32_t bit_bytes, unsigned length, bool is_16_bit)
{
    if (is_16_bit && length >= MAX_PASS_SLOTS)
        return write_pass(span, masks, bit_bytes, MAX_PASS_SLOTS, is_16_bit);
    if (length >= 4)
        return write_pass(span, masks, bit_bytes, 4, is_16_bit);
    if (is_16_bit && length == 3)
        return write_pass(span, masks, bit_bytes, 3, is_16_bit);
    if (length >= 2)
        return write_pass(span, masks, bit_bytes, 2, is_16_bit);
    return write_pass(span, masks, bit_bytes, 1, is_16_bit);
}

/* Writes each run but the tail, on a bus 8 or 16 bits wide. A primed buffer already holds the runs
 * that do not depend on the data. */
static void write_runs(const ledsim_bit_shape_t *shape, const ledsim_span_t *span)
{
    uint32_t bit_bytes = shape->bit_slots * shape->width / 8;
    for (const ledsim_slot_run_t *run = shape->runs; run < shape->runs + shape->run_count - 1;
         run++) {
        if (shape->primed && !run->high_if_one)
            continue;
        slot_masks_t masks = masks_for_slots(shape, run->first, 1);
        for (unsigned slot = run->first; slot < run->end;) {
            ledsim_span_t pass = *span;
            pass.out += slot * shape->width / 8;
            slot += shape->width == 16
                        ? write_longest_pass(pass, masks, bit_bytes, run->end - slot, true)
                        : write_longest_pass(pass, masks, bit_bytes, run->end - slot, false);
        }
    }
}

/* Writes one machine word of slots in each bit of a span. `needs_masking` must be a constant. */
LEDSIM_INLINE void write_word_pass(ledsim_span_t span, slot_masks_t masks, size_t bit_bytes,
                                   bool needs_masking)
{
    for (uint32_t i = 0; i < span.count; i++) {
        const uint16_t *lowest = span.planes + span.plane_index[i];
        LEDSIM_UNROLL
        for (size_t bit = 8; bit > 0; bit--, span.out += bit_bytes) {
            uintptr_t word = lowest[(bit - 1) * LEDSIM_PLANE_STEP] * masks.spread;
            word = needs_masking ? (word & masks.from_data) ^ masks.constant : word;
            memcpy(span.out, &word, sizeof word);
        }
    }
}

/* The fast path for a 64-bit processor and a primed 16-bit bus: writes the slots that depend on the
 * data, four in each store. `tail` is the first slot of the low tail. Where the slots do not divide
 * into fours, the last store takes in that slot before it takes any earlier ones, since an idle
 * slot is usually zero and so needs no masking. */
static void write_machine_words(const ledsim_bit_shape_t *shape, const ledsim_span_t *span,
                                uint32_t tail)
{
    const uint32_t word_slots = WORD_BITS / 16;
    for (uint32_t first = shape->runs[0].end; first < tail; first += word_slots) {
        first = ledsim_min(first, tail + 1 - word_slots);
        slot_masks_t masks = masks_for_slots(shape, first, word_slots);
        ledsim_span_t pass = *span;
        pass.out += 2 * first;
        /* If each slot takes the whole plane or none of it, the multiply alone is enough: it leaves
         * out the slots whose bit in `spread` is cleared. */
        if (!masks.constant && (masks.from_data & masks.spread) * UINT16_MAX == masks.from_data) {
            masks.spread &= masks.from_data;
            write_word_pass(pass, masks, 2 * shape->bit_slots, false);
        } else {
            write_word_pass(pass, masks, 2 * shape->bit_slots, true);
        }
    }
}

/* On a bus 1, 2 or 4 bits wide, several slots share a byte, so all slots are written, in order.
 * Eight LED bits always fill a whole number of bytes, so nothing is pending at the end. */
static void write_narrow_bus(const ledsim_bit_shape_t *shape, const ledsim_span_t *span)
{
    slot_masks_t pieces[MAX_PIECES];
    uint32_t piece_slots = PIECE_BITS / shape->width;
    slot_masks_t *end = pieces;
    for (uint32_t first = 0; first < shape->bit_slots; first += piece_slots)
        *end++ = masks_for_slots(shape, first, ledsim_min(piece_slots, shape->bit_slots - first));
    uint32_t last_bits = (shape->bit_slots * shape->width - 1) % PIECE_BITS + 1;

    const ledsim_span_t bytes = *span;
    const uint32_t active = shape->active;
    uint8_t *out = bytes.out;
    uintptr_t pending = 0;
    uint32_t pending_bits = 0;
    for (uint32_t bit = 0; bit < 8 * bytes.count; bit++) {
        uintptr_t plane =
            bytes.planes[bytes.plane_index[bit / 8] + (7 - bit % 8) * LEDSIM_PLANE_STEP] & active;
        for (const slot_masks_t *piece = pieces; piece < end; piece++) {
            pending |= ((plane * piece->spread & piece->from_data) ^ piece->constant)
                       << pending_bits;
            pending_bits += piece + 1 < end ? PIECE_BITS : last_bits;
            for (; pending_bits >= 8; pending_bits -= 8, pending >>= 8)
                *out++ = (uint8_t)pending;
        }
    }
}

void ledsim_write_slots(const ledsim_bit_shape_t *shape, const ledsim_span_t *span)
{
    uint32_t tail = shape->runs[shape->run_count - 1].first;
    if (shape->width < 8)
        write_narrow_bus(shape, span);
    else if (LEDSIM_64_BIT_PROCESSOR && shape->primed && shape->width == 16 &&
             16 * (tail + 1) >= WORD_BITS)
        write_machine_words(shape, span, tail);
    else
        write_runs(shape, span);
}
