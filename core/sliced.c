#include "sliced.h"

#include "block.h"
#include "mem.h"
#include "minmax.h"
#include "nibbles.h"
#include "slots.h"

/* Sets every slot of the buffer to the lanes' idle levels. The pattern is repeated to 16 bits, and
 * its two bytes differ only on a 16-bit bus. */
static void fill_idle(const ledsim_frame_t *frame)
{
    const ledsim_plan_t *plan = frame->plan;
    uint32_t idle = plan->idle_high;
    for (uint32_t width = plan->layout.width; width < 16; width *= 2)
        idle |= idle << width;
    memset(frame->buffer, (uint8_t)idle, plan->layout.buffer_bytes);
    if ((uint8_t)idle != (uint8_t)(idle >> 8)) {
        for (uint32_t i = 1; i < plan->layout.buffer_bytes; i += 2)
            frame->buffer[i] = (uint8_t)(idle >> 8);
    }
}

/* Sets a bit in `active` for each lane that still has data at wire byte `first`. Returns the wire
 * byte at which the shortest of those lanes ends. */
static uint32_t find_active_lanes(const ledsim_plan_t *plan, uint32_t first, uint32_t *active)
{
    uint32_t end = plan->wire_bytes;
    *active = 0;
    for (unsigned i = 0; i < plan->lane_count; i++) {
        if (plan->lanes[i].wire_bytes > first) {
            *active |= 1u << i;
            end = ledsim_min(end, plan->lanes[i].wire_bytes);
        }
    }
    return end;
}

/* The frame is written in spans. A span ends at the end of a block, of a row or of a strip,
 * whichever comes first, so that nothing changes inside one. */
static void write_spans(const ledsim_frame_t *frame, ledsim_block_t *block, unsigned piece)
{
    const ledsim_plan_t *plan = frame->plan;
    const ledsim_layout_t *layout = &plan->layout;
    const bool is_narrow = layout->width < 8;
    union {
        ledsim_bit_shape_t shape;
        ledsim_nibble_table_t table;
    } writer;
    if (!is_narrow)
        ledsim_find_bit_shape(frame, &writer.shape);

    ledsim_span_t span = {.rows = (const uint8_t *)block->words};
    uint32_t active_end = 0;
    for (uint32_t first = 0; first < plan->wire_bytes; first += span.count) {
        uint32_t in_block = first % LEDSIM_BLOCK_BYTES;
        if (!in_block)
            ledsim_block_slice(block, frame, first);
        if (first == active_end) {
            uint32_t active;
            active_end = find_active_lanes(plan, first, &active);
            if (is_narrow)
                ledsim_make_nibble_table(&writer.table, frame, active, piece, LEDSIM_LOW_BIT_FIRST);
            else
                ledsim_keep_lanes(&writer.shape, active);
        }

        uint32_t row = first / layout->row_wire_bytes;
        uint32_t in_row = first % layout->row_wire_bytes;
        uint32_t slot = layout->lead_slots + in_row * 8 * plan->bit_slots;
        span.out = frame->buffer + row * layout->row_stride + slot * layout->width / 8;
        span.columns = block->columns + in_block;
        span.count = ledsim_min(ledsim_min(LEDSIM_BLOCK_BYTES - in_block, active_end - first),
                                layout->row_wire_bytes - in_row);
        if (is_narrow)
            ledsim_write_nibbles(&writer.table, &span);
        else
            ledsim_write_slots(&writer.shape, &span);
    }
}

void ledsim_encode_sliced(const ledsim_frame_t *frame)
{
    if (!frame->primed)
        fill_idle(frame);
    ledsim_block_t block;
    ledsim_block_begin(&block, frame);
    const ledsim_plan_t *plan = frame->plan;
    unsigned pieces = plan->layout.width < 8 ? ledsim_nibble_pieces(plan->bit_slots) : 1;
    for (unsigned piece = 0; piece < pieces; piece++)
        write_spans(frame, &block, piece);
}
