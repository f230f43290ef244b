/* Each UART character carries two LED bits, with one UART bit for each slot. The start bit is the
 * first slot of the first pulse, and the stop bit is the last slot of the second bit's tail. A
 * start bit is 0, so a data bit is 0 inside a pulse and 1 outside it, and the port inverts the
 * line. At 4 slots a bit, a 1 and then a 0 are:
 *
 *     UART bit    start  d0  d1  d2 | d3  d4  d5  stop
 *     its value     0    0   0   1  | 0   1   1    1
 *     inverted      1    1   1   0  | 1   0   0    0
 */
#include "layout.h"
#include "minmax.h"
#include "pixels.h"

#define CHARACTERS_PER_BYTE 4u

/* The higher bit of `pair` is sent first. A UART sends its lowest bit first, so slot k is bit k of
 * `pulses`, and the final shift drops the start bit. */
static uint8_t character_for_pair(const ledsim_plan_t *plan, unsigned pair)
{
    const ledsim_lane_plan_t *lane = &plan->lanes[0];
    uint32_t first = (1u << (pair & 2u ? lane->one_slots : lane->zero_slots)) - 1;
    uint32_t second = (1u << (pair & 1u ? lane->one_slots : lane->zero_slots)) - 1;
    uint32_t pulses = first | second << plan->bit_slots;
    return (uint8_t)(~pulses >> 1 & ((1u << ledsim_uart_data_bits(plan)) - 1));
}

static void encode_uart(const ledsim_frame_t *frame)
{
    const ledsim_plan_t *plan = frame->plan;
    uint16_t by_nibble[16];
    for (unsigned nibble = 0; nibble < 16; nibble++) {
        by_nibble[nibble] = (uint16_t)(character_for_pair(plan, nibble >> 2) |
                                       character_for_pair(plan, nibble & 3u) << 8);
    }

    uint32_t *out = (uint32_t *)(void *)frame->buffer;
    for (uint32_t first = 0; first < plan->wire_bytes; first += LEDSIM_BLOCK_BYTES) {
        uint32_t count = ledsim_min(plan->wire_bytes - first, LEDSIM_BLOCK_BYTES);
        uint8_t bytes[LEDSIM_BLOCK_BYTES];
        ledsim_pack_wire_bytes(frame, 0, first, count, bytes, NULL);
        for (uint32_t i = 0; i < count; i++)
            *out++ = by_nibble[bytes[i] >> 4] | (uint32_t)by_nibble[bytes[i] & 15u] << 16;
    }
}

/* A UART cannot send idle time, as every character opens with a pulse. So the driver pauses
 * for the whole latch. */
static ledsim_status_t lay_out_uart(const ledsim_port_t *port, ledsim_plan_t *plan)
{
    if (ledsim_bus_width(port, plan) != 1)
        return LEDSIM_ERR_LANE;
    uint32_t characters = plan->wire_bytes * CHARACTERS_PER_BYTE;
    if (port->max_transfer_bytes && characters > port->max_transfer_bytes)
        return LEDSIM_ERR_TOO_LONG;
    plan->layout = (ledsim_layout_t){
        .width = 1,
        .rows = 1,
        .row_wire_bytes = plan->wire_bytes,
        .row_bytes = characters,
        .last_row_bytes = characters,
        .row_stride = ledsim_align(characters),
        .buffer_bytes = ledsim_align(characters),
        .frame_slots = plan->wire_bytes * 8 * plan->bit_slots,
    };
    return LEDSIM_OK;
}

const ledsim_encoder_t ledsim_uart_encoder = {
    .min_bit_slots = 4,
    .max_bit_slots = 5,
    .lay_out = lay_out_uart,
    .encode = encode_uart,
};
