#include "slots.h"

#include "mem.h"
#include "minmax.h"
#include "tuning.h"

#define WORD_BITS (8u * (unsigned)sizeof(uintptr_t))

/* The block was written as bytes and words. */
typedef uint16_t LEDSIM_MAY_ALIAS wide_plane_t;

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

void ledsim_keep_lanes(ledsim_bit_shape_t *shape, uint32_t active)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < shape->run_count; i++) {
        ledsim_slot_run_t run = shape->runs[i];
        run.always_high &= (uint16_t)active;
        run.high_if_one &= (uint16_t)active;
        if (kept && shape->runs[kept - 1].always_high == run.always_high &&
            shape->runs[kept - 1].high_if_one == run.high_if_one)
            shape->runs[kept - 1].end = run.end;
        else
            shape->runs[kept++] = run;
    }
    shape->run_count = kept;
    shape->active = active;
}

/* These make one slot, or several neighbouring ones, from a bit's plane, as
 *
 *     ((plane * spread) & from_data) ^ constant
 *
 * `spread` has the lowest bit of each slot set, so the multiply copies the plane into every slot.
 * `from_data` keeps the lanes whose level depends on the data in that slot, and `constant` gives
 * the others their levels. */
typedef struct {
    uintptr_t spread;
    uintptr_t from_data;
    uintptr_t constant;
} slot_masks_t;

/* A lane that has ended is idle in the plane too, so it may be taken from there. */
static slot_masks_t masks_for_run(const ledsim_bit_shape_t *shape, const ledsim_slot_run_t *run)
{
    uint32_t from_data = run->high_if_one == shape->active ? UINT16_MAX : run->high_if_one;
    return (slot_masks_t){1, from_data, (run->always_high ^ shape->idle_high) & ~from_data};
}

/* How a pass writes. All of this must be constant, so that the compiler turns the pass's innermost
 * loop into plain stores. */
typedef struct {
    unsigned slot_bytes;
    unsigned length; /* in slots */
    bool needs_masking;
    /* From this slot on, two slots are stored at once while there are two left. */
    unsigned first_pair;
} pass_form_t;

LEDSIM_INLINE void store(uint8_t *out, uint32_t value, unsigned bytes)
{
    if (bytes == 4)
        *(uint32_t *)(void *)out = value;
    else if (bytes == 2)
        *(uint16_t *)(void *)out = (uint16_t)value;
    else
        *out = (uint8_t)value;
}

LEDSIM_INLINE void write_bit(uint8_t *out, const uint8_t *plane, slot_masks_t masks,
                             pass_form_t form)
{
    uint32_t word = form.slot_bytes == 2 ? *(const wide_plane_t *)(const void *)plane : *plane;
    if (form.needs_masking)
        word = (uint32_t)((word & masks.from_data) ^ masks.constant);
    const uint32_t pair = word * (uint32_t)masks.spread;
    LEDSIM_UNROLL
    for (unsigned slot = 0; slot < form.length; slot++) {
        bool is_paired = slot >= form.first_pair && (slot - form.first_pair) % 2 == 0;
        if (is_paired && slot + 1 < form.length)
            store(out + slot * form.slot_bytes, pair, 2 * form.slot_bytes);
        else if (is_paired || slot < form.first_pair)
            store(out + slot * form.slot_bytes, word, form.slot_bytes);
        /* GCC would truncate the word once for all its stores, though each does that itself. */
        if (form.needs_masking)
            LEDSIM_FORGET(word);
    }
}

/* Makes one pass over a span, and writes the same slots of a run in each of its bits. Returns how
 * many slots those are. */
LEDSIM_INLINE unsigned write_pass(ledsim_span_t span, slot_masks_t masks, size_t bit_bytes,
                                  pass_form_t form)
{
    const size_t row_bytes = form.slot_bytes * LEDSIM_BLOCK_BYTES;
    for (const uint8_t *end = span.columns + span.count; span.columns != end; span.columns++) {
        const uint8_t *lowest = span.rows + *span.columns;
        LEDSIM_UNROLL_UNLESS_SMALL
        for (size_t bit = 8; bit > 0; bit--, span.out += bit_bytes)
            write_bit(span.out, lowest + (bit - 1) * row_bytes, masks, form);
    }
    return form.length;
}

LEDSIM_INLINE unsigned write_short_pass(ledsim_span_t span, slot_masks_t masks, size_t bit_bytes,
                                        unsigned length, unsigned slot_bytes, bool needs_masking)
{
    if (length >= 4)
        return write_pass(span, masks, bit_bytes, (pass_form_t){slot_bytes, 4, needs_masking, 4});
    if (length == 3)
        return write_pass(span, masks, bit_bytes, (pass_form_t){slot_bytes, 3, needs_masking, 3});
    if (length == 2)
        return write_pass(span, masks, bit_bytes, (pass_form_t){slot_bytes, 2, needs_masking, 2});
    return write_pass(span, masks, bit_bytes, (pass_form_t){slot_bytes, 1, needs_masking, 1});
}

LEDSIM_INLINE unsigned write_paired_pass(ledsim_span_t span, slot_masks_t masks, size_t bit_bytes,
                                         unsigned length, unsigned slot_bytes, unsigned first_pair)
{
    if (length >= 10)
        return write_pass(span, masks, bit_bytes, (pass_form_t){slot_bytes, 10, false, first_pair});
    if (length >= 8)
        return write_pass(span, masks, bit_bytes, (pass_form_t){slot_bytes, 8, false, first_pair});
    return write_pass(span, masks, bit_bytes, (pass_form_t){slot_bytes, 6, false, first_pair});
}

/* Writes as many of `length` slots as one pass can, and returns how many. Each form of pass costs
 * flash, so there are only a few. Slots can be stored in pairs only if every bit is aligned alike.
 */
LEDSIM_INLINE unsigned write_longest_pass(ledsim_span_t span, slot_masks_t masks, size_t bit_bytes,
                                          unsigned length, unsigned slot_bytes)
{
    if (LEDSIM_SMALL || masks.from_data != UINT16_MAX)
        return write_short_pass(span, masks, bit_bytes, length, slot_bytes, true);
    if (length < 6 || bit_bytes % (2 * slot_bytes))
        return write_short_pass(span, masks, bit_bytes, length, slot_bytes, false);
    return (uintptr_t)span.out % (2 * slot_bytes)
               ? write_paired_pass(span, masks, bit_bytes, length, slot_bytes, 1)
               : write_paired_pass(span, masks, bit_bytes, length, slot_bytes, 0);
}

/* Writes each run but the tail. A primed buffer already holds the runs that do not depend on the
 * data. */
static void write_runs(const ledsim_bit_shape_t *shape, const ledsim_span_t *span)
{
    const uint32_t slot_bytes = shape->width / 8;
    const size_t bit_bytes = shape->bit_slots * slot_bytes;
    const ledsim_slot_run_t *tail = shape->runs + shape->run_count - 1;
    for (const ledsim_slot_run_t *run = shape->runs + shape->primed; run < tail; run++) {
        if (shape->primed && !run->high_if_one)
            continue;
        slot_masks_t masks = masks_for_run(shape, run);
        masks.spread = 1u | 1u << shape->width;
        for (unsigned slot = run->first; slot < run->end;) {
            ledsim_span_t pass = *span;
            pass.out += slot * slot_bytes;
            slot += slot_bytes == 2
                        ? write_longest_pass(pass, masks, bit_bytes, run->end - slot, 2)
                        : write_longest_pass(pass, masks, bit_bytes, run->end - slot, 1);
        }
    }
}

static slot_masks_t masks_for_slots(const ledsim_bit_shape_t *shape, uint32_t first, uint32_t count)
{
    slot_masks_t masks = {0, 0, 0};
    const ledsim_slot_run_t *run = shape->runs;
    for (uint32_t i = 0; i < count; i++) {
        while (run->end <= first + i)
            run++;
        slot_masks_t one = masks_for_run(shape, run);
        uint32_t shift = i * shape->width;
        masks.spread |= one.spread << shift;
        masks.from_data |= one.from_data << shift;
        masks.constant |= one.constant << shift;
    }
    return masks;
}

/* Writes one machine word of slots in each bit of a span. `needs_masking` must be a constant. */
LEDSIM_INLINE void write_word_pass(ledsim_span_t span, slot_masks_t masks, size_t bit_bytes,
                                   bool needs_masking)
{
    for (uint32_t i = 0; i < span.count; i++) {
        const wide_plane_t *lowest = (const void *)(span.rows + span.columns[i]);
        LEDSIM_UNROLL
        for (size_t bit = 8; bit > 0; bit--, span.out += bit_bytes) {
            uintptr_t word = lowest[(bit - 1) * LEDSIM_BLOCK_BYTES] * masks.spread;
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

void ledsim_write_slots(const ledsim_bit_shape_t *shape, const ledsim_span_t *span)
{
    uint32_t tail = shape->runs[shape->run_count - 1].first;
    if (LEDSIM_64_BIT_PROCESSOR && shape->primed && shape->width == 16 &&
        16 * (tail + 1) >= WORD_BITS)
        write_machine_words(shape, span, tail);
    else
        write_runs(shape, span);
}
