/* Within a bit, the bus changes only at slots where some lane's 0 or 1 ends. Between those, every
 * slot holds the same word, which two masks make from the bit's plane. So the work for a slot is
 * one store, whatever the number of lanes and chipsets. */
#include "sliced.h"

#include "mem.h"
#include "minmax.h"
#include "pixels.h"
#include "transpose.h"

/* Slots of a bit that hold the same word. */
typedef struct {
    uint8_t first;
    uint8_t end;
    uint16_t always; /* lanes that are in their pulse whatever the bit */
    uint16_t if_one; /* lanes that are in their pulse only for a 1 */
} run_t;

typedef struct {
    run_t runs[2 * LEDSIM_MAX_LANES + 1];
    unsigned run_count;
    uint32_t bit_slots;
    uint32_t width;
    uint32_t idle;
    uint32_t active; /* lanes that have not reached the end of their strip */
} shape_t;

static void add_runs(const ledsim_plan_t *plan, bool only_data, shape_t *shape)
{
    for (uint32_t first = 0; first < plan->bit_slots;) {
        run_t run = {(uint8_t)first, (uint8_t)plan->bit_slots, 0, 0};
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
        /* Wide buses start from an idle buffer, so their low tail is never written. A raster
         * relies on that where a line's end cuts the tail short. */
        if (shape->width < 8 || run.if_one || (run.always && !only_data))
            shape->runs[shape->run_count++] = run;
        first = run.end;
    }
}

static uint32_t run_word(const shape_t *shape, const run_t *run, uint32_t plane)
{
    return ((run->always & shape->active) | (run->if_one & plane)) ^ shape->idle;
}

static void write_16_wide(const shape_t *shape, const uint16_t planes[8], uint8_t *out)
{
    for (const run_t *run = shape->runs; run < shape->runs + shape->run_count; run++) {
        uint16_t *slots = (uint16_t *)(void *)out;
        for (unsigned bit = 0; bit < 8; bit++, slots += shape->bit_slots) {
            uint16_t word = (uint16_t)run_word(shape, run, planes[bit]);
            for (unsigned slot = run->first; slot < run->end; slot++)
                slots[slot] = word;
        }
    }
}

static void write_8_wide(const shape_t *shape, const uint16_t planes[8], uint8_t *out)
{
    for (const run_t *run = shape->runs; run < shape->runs + shape->run_count; run++) {
        for (unsigned bit = 0; bit < 8; bit++) {
            memset(out + bit * shape->bit_slots + run->first,
                   (int)run_word(shape, run, planes[bit]), (size_t)(run->end - run->first));
        }
    }
}

/* A word narrower than a byte, repeated to fill one. */
static uint32_t fill_byte(uint32_t word, uint32_t width)
{
    for (; width < 8; width *= 2)
        word |= word << width;
    return word;
}

/* Slots share bytes here, so all of them are written, in order. Eight bits end on a whole byte. */
static void write_narrow(const shape_t *shape, const uint16_t planes[8], uint8_t *out)
{
    uint32_t pending = 0;
    uint32_t pending_bits = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        for (const run_t *run = shape->runs; run < shape->runs + shape->run_count; run++) {
            uint32_t byte = fill_byte(run_word(shape, run, planes[bit]), shape->width);
            uint32_t kept = (1u << pending_bits) - 1;
            pending = (pending & kept) | (byte & ~kept);
            pending_bits += (uint32_t)(run->end - run->first) * shape->width;
            for (; pending_bits >= 8; pending_bits -= 8) {
                *out++ = (uint8_t)pending;
                pending = byte;
            }
        }
    }
}

static void fill_idle(const ledsim_frame_t *frame)
{
    const ledsim_plan_t *plan = frame->plan;
    memset(frame->buffer, (int)(fill_byte(plan->idle_high, plan->layout.width) & 0xffu),
           plan->layout.buffer_bytes);
    if (plan->layout.width == 16 && plan->idle_high) {
        for (uint32_t i = 1; i < plan->layout.buffer_bytes; i += 2)
            frame->buffer[i] = (uint8_t)(plan->idle_high >> 8);
    }
}

/* Finds the lanes that still have data at `first`, and for how many bytes that holds. */
static uint32_t find_active(const ledsim_plan_t *plan, uint32_t first, uint32_t *active)
{
    uint32_t count = LEDSIM_BLOCK_BYTES;
    *active = 0;
    for (unsigned i = 0; i < plan->lane_count; i++) {
        if (plan->lanes[i].wire_bytes > first) {
            *active |= 1u << i;
            count = ledsim_min(count, plan->lanes[i].wire_bytes - first);
        }
    }
    return count;
}

static void encode_block(const ledsim_frame_t *frame, const shape_t *shape, uint32_t first,
                         uint32_t count, uint8_t *out)
{
    ledsim_slice_t slices[LEDSIM_BLOCK_BYTES];
    if (shape->active != 0xffffu)
        memset(slices, 0, count * sizeof slices[0]);
    for (unsigned lane = 0; shape->active >> lane; lane++) {
        if (shape->active >> lane & 1u) {
            ledsim_pack(frame, lane, first, count, (uint8_t *)slices + ledsim_slice_index(lane),
                        sizeof slices[0]);
        }
    }
    for (uint32_t i = 0; i < count; i++, out += shape->bit_slots * shape->width) {
        uint16_t planes[8];
        ledsim_transpose(&slices[i], planes);
        if (shape->width == 16)
            write_16_wide(shape, planes, out);
        else if (shape->width == 8)
            write_8_wide(shape, planes, out);
        else
            write_narrow(shape, planes, out);
    }
}

void ledsim_encode_sliced(const ledsim_frame_t *frame)
{
    const ledsim_plan_t *plan = frame->plan;
    const ledsim_layout_t *layout = &plan->layout;
    shape_t shape = {.bit_slots = plan->bit_slots, .width = layout->width, .idle = plan->idle_high};
    add_runs(plan, frame->primed, &shape);
    if (!frame->primed)
        fill_idle(frame);

    for (uint32_t first = 0; first < plan->wire_bytes;) {
        uint32_t row = first / layout->row_wire_bytes;
        uint32_t in_row = first % layout->row_wire_bytes;
        uint32_t count = find_active(plan, first, &shape.active);
        count = ledsim_min(count, layout->row_wire_bytes - in_row);
        uint32_t slot = layout->lead_slots + in_row * 8 * plan->bit_slots;
        encode_block(frame, &shape, first, count,
                     frame->buffer + row * layout->row_stride + slot * layout->width / 8);
        first += count;
    }
}
