/* Keeps a frame as wire bytes, one lane after another. ledsim/rmt.h turns them into symbols
 * while the frame is being sent. */
#include "ledsim/rmt.h"

#include "clock_math.h"
#include "layout.h"
#include "minmax.h"
#include "pixels.h"

/* A symbol is two halves of 16 bits, of which the low one is sent first. Each is a level in its top
 * bit, and a duration in slots. A duration of 0 would end the transmission. */
enum {
    HALF_BITS = 16,
    LEVEL_HIGH = 0x8000,
    MIN_SYMBOL_SLOTS = 2,
    MAX_SYMBOL_SLOTS = 2 * 0x7fff,
};

static uint32_t pulse_symbol(uint32_t high_slots, uint32_t bit_slots)
{
    return LEVEL_HIGH | high_slots | (bit_slots - high_slots) << HALF_BITS;
}

ledsim_rmt_symbols_t ledsim_rmt_symbols(const ledsim_plan_t *plan, unsigned lane)
{
    const uint32_t by_bit[2] = {pulse_symbol(plan->lanes[lane].zero_slots, plan->bit_slots),
                                pulse_symbol(plan->lanes[lane].one_slots, plan->bit_slots)};
    uint32_t first_half = plan->layout.latch_slots / 2;
    ledsim_rmt_symbols_t symbols;
    symbols.latch = first_half | (plan->layout.latch_slots - first_half) << HALF_BITS;
    for (unsigned pair = 0; pair < 4; pair++) {
        symbols.by_pair[pair][0] = by_bit[pair >> 1];
        symbols.by_pair[pair][1] = by_bit[pair & 1u];
    }
    return symbols;
}

static void encode_rmt(const ledsim_frame_t *frame)
{
    uint8_t *out = frame->buffer;
    for (unsigned lane = 0; lane < frame->plan->lane_count; lane++) {
        uint32_t count = frame->plan->lanes[lane].wire_bytes;
        if (count)
            ledsim_pack_wire_bytes(frame, lane, 0, count, out, NULL);
        out += count;
    }
}

/* Each lane ends with one idle symbol, which is as much of the latch as a symbol can hold. */
static ledsim_status_t lay_out_rmt(const ledsim_port_t *port, ledsim_plan_t *plan)
{
    (void)port;
    if (plan->wire_bytes > LEDSIM_MAX_BUFFER_BYTES / plan->bit_slots)
        return LEDSIM_ERR_TOO_LONG;
    uint32_t bytes = 0;
    for (unsigned lane = 0; lane < plan->lane_count; lane++)
        bytes += plan->lanes[lane].wire_bytes;
    uint32_t latch_slots = ledsim_slots_in_us(&plan->clock, plan->latch_us);
    latch_slots = ledsim_min(ledsim_max(latch_slots, MIN_SYMBOL_SLOTS), MAX_SYMBOL_SLOTS);
    plan->layout = (ledsim_layout_t){
        .width = plan->lane_count,
        .rows = 1,
        .row_wire_bytes = plan->wire_bytes,
        .row_bytes = bytes,
        .last_row_bytes = bytes,
        .row_stride = ledsim_align(bytes),
        .buffer_bytes = ledsim_align(bytes),
        .frame_slots = plan->wire_bytes * 8 * plan->bit_slots + latch_slots,
        .latch_slots = latch_slots,
    };
    return LEDSIM_OK;
}

const ledsim_encoder_t ledsim_rmt_encoder = {
    .min_bit_slots = 3,
    .max_bit_slots = LEDSIM_MAX_BIT_SLOTS,
    .lay_out = lay_out_rmt,
    .encode = encode_rmt,
};
