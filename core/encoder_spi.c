/* Each LED bit becomes a symbol of one SPI bit for each slot, such as 100 for a 0 and 110 for a 1.
 * That is a bus of one lane, as nibbles.h writes it. With symbols of 3 or 4 slots, a wire byte's
 * eight fit in one word, and it is quicker to put that together from two table entries. */
#include "layout.h"
#include "mem.h"
#include "minmax.h"
#include "nibbles.h"

enum {
    MAX_SYMBOL_SLOTS = 2 * LEDSIM_PIECE_BYTES, /* so that the table is one piece */
    MAX_SHORT_SYMBOL_SLOTS = 4,
};

static void make_short_symbols(const ledsim_plan_t *plan, uint16_t by_nibble[16])
{
    const uint32_t pulses[2] = {plan->lanes[0].zero_slots, plan->lanes[0].one_slots};
    uint32_t by_bit[2];
    for (unsigned bit = 0; bit < 2; bit++) {
        uint32_t tail = plan->bit_slots - pulses[bit];
        by_bit[bit] = plan->idle_high ? (1u << tail) - 1 : ((1u << pulses[bit]) - 1) << tail;
    }
    for (unsigned nibble = 0; nibble < 16; nibble++) {
        uint32_t word = 0;
        for (unsigned bit = 4; bit-- > 0;)
            word = word << plan->bit_slots | by_bit[nibble >> bit & 1u];
        by_nibble[nibble] = (uint16_t)word;
    }
}

static inline void write_short_symbols(const uint16_t by_nibble[16], uint32_t slots,
                                       const uint8_t *bytes, uint32_t count, uint8_t *out)
{
    for (uint32_t i = 0; i < count; i++) {
        uint32_t word = (uint32_t)by_nibble[bytes[i] >> 4] << 4 * slots | by_nibble[bytes[i] & 15u];
        if (slots == 4)
            *out++ = (uint8_t)(word >> 24);
        *out++ = (uint8_t)(word >> 16);
        *out++ = (uint8_t)(word >> 8);
        *out++ = (uint8_t)word;
    }
}

static void encode_spi(const ledsim_frame_t *frame)
{
    const ledsim_plan_t *plan = frame->plan;
    const ledsim_layout_t *layout = &plan->layout;
    if (!frame->primed)
        memset(frame->buffer, plan->idle_high ? 0xff : 0, layout->buffer_bytes);
    const bool is_short = plan->bit_slots <= MAX_SHORT_SYMBOL_SLOTS;
    union {
        uint16_t by_nibble[16];
        ledsim_nibble_table_t table;
    } symbols;
    if (is_short)
        make_short_symbols(plan, symbols.by_nibble);
    else
        ledsim_make_nibble_table(&symbols.table, frame, 1, 0, LEDSIM_HIGH_BIT_FIRST);

    uint32_t rows[2 * LEDSIM_BLOCK_WORDS] = {0};
    uint8_t columns[LEDSIM_BLOCK_BYTES];
    for (unsigned i = 0; i < LEDSIM_BLOCK_BYTES; i++)
        columns[i] = (uint8_t)i;
    ledsim_span_t span = {.rows = (const uint8_t *)rows, .columns = columns};
    for (uint32_t first = 0; first < plan->wire_bytes; first += span.count) {
        uint32_t in_row = first % layout->row_wire_bytes;
        span.count = ledsim_min(ledsim_min(plan->wire_bytes - first, LEDSIM_BLOCK_BYTES),
                                layout->row_wire_bytes - in_row);
        span.out = frame->buffer + first / layout->row_wire_bytes * layout->row_stride +
                   in_row * plan->bit_slots;
        ledsim_pack_wire_bytes(frame, 0, first, span.count, (uint8_t *)rows, NULL);
        if (is_short) {
            write_short_symbols(symbols.by_nibble, plan->bit_slots, span.rows, span.count,
                                span.out);
        } else {
            ledsim_split_nibbles(rows, 1);
            ledsim_write_nibbles(&symbols.table, &span);
        }
    }
}

static ledsim_status_t lay_out_spi(const ledsim_port_t *port, ledsim_plan_t *plan)
{
    return ledsim_bus_width(port, plan) == 1 ? ledsim_lay_out_transfers(port, plan)
                                             : LEDSIM_ERR_LANE;
}

const ledsim_encoder_t ledsim_spi_encoder = {
    .min_bit_slots = 3,
    .max_bit_slots = MAX_SYMBOL_SLOTS,
    .lay_out = lay_out_spi,
    .encode = encode_spi,
};

static void encode_spi_uninverted(const ledsim_frame_t *frame)
{
    ledsim_plan_t plan = *frame->plan;
    plan.idle_high = 0;
    ledsim_frame_t uninverted = *frame;
    uninverted.plan = &plan;
    encode_spi(&uninverted);
}

const ledsim_encoder_t ledsim_spi_uninverted_encoder = {
    .min_bit_slots = 3,
    .max_bit_slots = MAX_SYMBOL_SLOTS,
    .lay_out = lay_out_spi,
    .encode = encode_spi_uninverted,
};
