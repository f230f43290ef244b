#include "slots.h"

#include "block.h"
#include "mem.h"
#include "minmax.h"
#include "tuning.h"

#define WORD_BITS (8u * (unsigned)sizeof(uintptr_t))
/* What a word has room for beside the part of a byte that is waiting in it. */
#define PIECE_BITS (WORD_BITS - 8)
#define MOST_PIECES (LEDSIM_MAX_BIT_SLOTS * 4 / PIECE_BITS + 1)
#define LONGEST_PASS 10u

void ledsim_shape_bit(const ledsim_frame_t *frame, ledsim_bit_shape_t *shape)
{
    const ledsim_plan_t *plan = frame->plan;
    *shape = (ledsim_bit_shape_t){.bit_slots = plan->bit_slots,
                                  .width = plan->layout.width,
                                  .idle_high = plan->idle_high,
                                  .primed = frame->primed};
    for (uint32_t first = 0; first < plan->bit_slots;) {
        ledsim_run_t run = {(uint8_t)first, (uint8_t)plan->bit_slots, 0, 0};
        for (unsigned i = 0; i < plan->lane_count; i++) {
            const ledsim_lane_plan_t *lane = &plan->lanes[i];
            if (first < lane->zero_slots) {
                run.always |= (uint16_t)(1u << i);
                run.end = (uint8_t)ledsim_min(run.end, lane->zero_slots);
            } else if (first < lane->one_slots) {
                run.if_one |= (uint16_t)(1u << i);
                run.end = (uint8_t)ledsim_min(run.end, lane->one_slots);
            }
        }
        shape->runs[shape->run_count++] = run;
        first = run.end;
    }
}

/* Slots side by side are ((plane * spread) & mask) ^ base, if the plane is as narrow as the bus. */
typedef struct {
    uintptr_t spread;
    uintptr_t mask;
    uintptr_t base;
} recipe_t;

static recipe_t recipe_for(const ledsim_bit_shape_t *shape, uint32_t first, uint32_t count)
{
    recipe_t recipe = {0, 0, 0};
    const ledsim_run_t *run = shape->runs;
    for (uint32_t i = 0; i < count; i++) {
        while (run->end <= first + i)
            run++;
        uint32_t shift = i * shape->width;
        recipe.spread |= (uintptr_t)1 << shift;
        recipe.mask |= (uintptr_t)(run->if_one & shape->active) << shift;
        recipe.base |= (uintptr_t)((run->always & shape->active) ^ shape->idle_high) << shift;
    }
    return recipe;
}

/* Writes `length` slots of a run in every bit, and returns that. The last two arguments are
 * constants, so that the stores stand in a row with no loop round them. */
LEDSIM_INLINE unsigned write_pass(ledsim_span_t span, recipe_t recipe, uint32_t bit_bytes,
                                  unsigned length, bool wide)
{
    for (uint32_t i = 0; i < span.count; i++) {
        const uint16_t *lowest = span.planes + span.plane_at[i];
        for (const uint16_t *plane = lowest + 8 * LEDSIM_PLANE_STEP; plane != lowest;) {
            plane -= LEDSIM_PLANE_STEP;
            uintptr_t word = (*plane & recipe.mask) ^ recipe.base;
            LEDSIM_UNROLL
            for (unsigned slot = 0; slot < length; slot++) {
                if (wide)
                    ((uint16_t *)(void *)span.out)[slot] = (uint16_t)word;
                else
                    span.out[slot] = (uint8_t)word;
            }
            span.out += bit_bytes;
        }
    }
    return length;
}

LEDSIM_INLINE unsigned write_longest_pass(ledsim_span_t span, recipe_t recipe, uint32_t bit_bytes,
                                          unsigned length, bool wide)
{
    if (wide && length >= LONGEST_PASS)
        return write_pass(span, recipe, bit_bytes, LONGEST_PASS, wide);
    if (length >= 4)
        return write_pass(span, recipe, bit_bytes, 4, wide);
    if (wide && length == 3)
        return write_pass(span, recipe, bit_bytes, 3, wide);
    if (length >= 2)
        return write_pass(span, recipe, bit_bytes, 2, wide);
    return write_pass(span, recipe, bit_bytes, 1, wide);
}

static void write_runs(const ledsim_bit_shape_t *shape, const ledsim_span_t *span)
{
    uint32_t bit_bytes = shape->bit_slots * shape->width / 8;
    for (const ledsim_run_t *run = shape->runs; run < shape->runs + shape->run_count - 1; run++) {
        if (shape->primed && !run->if_one)
            continue;
        recipe_t recipe = recipe_for(shape, run->first, 1);
        for (unsigned slot = run->first; slot < run->end;) {
            ledsim_span_t pass = *span;
            pass.out += slot * shape->width / 8;
            slot += shape->width == 16
                        ? write_longest_pass(pass, recipe, bit_bytes, run->end - slot, true)
                        : write_longest_pass(pass, recipe, bit_bytes, run->end - slot, false);
        }
    }
}

/* Writes one word of slots in every bit. `masks` is a constant. */
LEDSIM_INLINE void write_word_pass(ledsim_span_t span, recipe_t recipe, size_t bit_bytes,
                                   bool masks)
{
    for (uint32_t i = 0; i < span.count; i++) {
        const uint16_t *lowest = span.planes + span.plane_at[i];
        LEDSIM_UNROLL
        for (size_t bit = 8; bit > 0; bit--, span.out += bit_bytes) {
            uintptr_t word = lowest[(bit - 1) * LEDSIM_PLANE_STEP] * recipe.spread;
            word = masks ? (word & recipe.mask) ^ recipe.base : word;
            memcpy(span.out, &word, sizeof word);
        }
    }
}

/* Covers the slots that depend on the data, on a 16-lane bus, a whole word at a time. The last
 * word reaches into the tail rather than back into the pulse, since idle slots are mostly zeros. */
static void write_words(const ledsim_bit_shape_t *shape, const ledsim_span_t *span, uint32_t tail)
{
    const uint32_t word_slots = WORD_BITS / 16;
    for (uint32_t first = shape->runs[0].end; first < tail; first += word_slots) {
        first = ledsim_min(first, tail + 1 - word_slots);
        recipe_t recipe = recipe_for(shape, first, word_slots);
        ledsim_span_t pass = *span;
        pass.out += 2 * first;
        /* Where each slot takes all lanes or none, the multiply does the masking. */
        if (!recipe.base && (recipe.mask & recipe.spread) * UINT16_MAX == recipe.mask) {
            recipe.spread &= recipe.mask;
            write_word_pass(pass, recipe, 2 * shape->bit_slots, false);
        } else {
            write_word_pass(pass, recipe, 2 * shape->bit_slots, true);
        }
    }
}

/* Slots share bytes here, so all of them are written, in order. Eight bits end on a whole byte. */
static void write_narrow(const ledsim_bit_shape_t *shape, const ledsim_span_t *span)
{
    recipe_t pieces[MOST_PIECES];
    uint32_t piece_slots = PIECE_BITS / shape->width;
    recipe_t *end = pieces;
    for (uint32_t first = 0; first < shape->bit_slots; first += piece_slots)
        *end++ = recipe_for(shape, first, ledsim_min(piece_slots, shape->bit_slots - first));
    uint32_t last_bits = (shape->bit_slots * shape->width - 1) % PIECE_BITS + 1;

    const ledsim_span_t bytes = *span;
    const uint32_t active = shape->active;
    uint8_t *out = bytes.out;
    uintptr_t waiting = 0;
    uint32_t waiting_bits = 0;
    for (uint32_t bit = 0; bit < 8 * bytes.count; bit++) {
        uintptr_t plane =
            bytes.planes[bytes.plane_at[bit / 8] + (7 - bit % 8) * LEDSIM_PLANE_STEP] & active;
        for (const recipe_t *piece = pieces; piece < end; piece++) {
            waiting |= ((plane * piece->spread & piece->mask) ^ piece->base) << waiting_bits;
            waiting_bits += piece + 1 < end ? PIECE_BITS : last_bits;
            for (; waiting_bits >= 8; waiting_bits -= 8, waiting >>= 8)
                *out++ = (uint8_t)waiting;
        }
    }
}

void ledsim_write_slots(const ledsim_bit_shape_t *shape, const ledsim_span_t *span)
{
    uint32_t tail = shape->runs[shape->run_count - 1].first;
    if (shape->width < 8)
        write_narrow(shape, span);
    else if (LEDSIM_LARGE_PROCESSOR && shape->primed && shape->width == 16 &&
             16 * (tail + 1) >= WORD_BITS)
        write_words(shape, span, tail);
    else
        write_runs(shape, span);
}
