/* Each LED bit becomes a symbol of one SPI bit for each slot, such as 100 for a 0 and 110 for a 1.
 * Symbols of 3 or 4 slots are looked up four at a time, and longer ones are shifted out singly. */
#include "layout.h"
#include "mem.h"
#include "minmax.h"
#include "pixels.h"

enum {
    MAX_SYMBOL_SLOTS = 32,
    MAX_SHORT_SYMBOL_SLOTS = 4, /* so that a wire byte's eight symbols fit in 32 bits */
};

typedef struct {
    uint32_t slots;
    uint32_t by_bit[2];
    uint16_t by_nibble[16]; /* for short symbols only */
} symbols_t;

static symbols_t make_symbols(const ledsim_plan_t *plan)
{
    symbols_t symbols = {.slots = plan->bit_slots};
    uint32_t pulses[2] = {plan->lanes[0].zero_slots, plan->lanes[0].one_slots};
    for (unsigned bit = 0; bit < 2; bit++) {
        uint32_t tail = symbols.slots - pulses[bit];
        symbols.by_bit[bit] =
            plan->idle_high ? (1u << tail) - 1 : ((1u << pulses[bit]) - 1) << tail;
    }
    for (unsigned nibble = 0; nibble < 16 && symbols.slots <= MAX_SHORT_SYMBOL_SLOTS; nibble++) {
        uint32_t word = 0;
        for (unsigned bit = 4; bit-- > 0;)
            word = word << symbols.slots | symbols.by_bit[nibble >> bit & 1u];
        symbols.by_nibble[nibble] = (uint16_t)word;
    }
    return symbols;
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

static void write_long_symbols(const symbols_t *symbols, const uint8_t *bytes, uint32_t count,
                               uint8_t *out)
{
    uint64_t pending = 0;
    uint32_t pending_bits = 0;
    for (uint32_t i = 0; i < count; i++) {
        for (unsigned bit = 8; bit-- > 0;) {
            pending = pending << symbols->slots | symbols->by_bit[bytes[i] >> bit & 1];
            for (pending_bits += symbols->slots; pending_bits >= 8; pending_bits -= 8)
                *out++ = (uint8_t)(pending >> (pending_bits - 8));
        }
    }
}

static void encode_spi(const ledsim_frame_t *frame)
{
    const ledsim_plan_t *plan = frame->plan;
    const ledsim_layout_t *layout = &plan->layout;
    symbols_t symbols = make_symbols(plan);
    if (!frame->primed)
        memset(frame->buffer, plan->idle_high ? 0xff : 0, layout->buffer_bytes);

    for (uint32_t first = 0; first < plan->wire_bytes;) {
        uint32_t in_row = first % layout->row_wire_bytes;
        uint32_t count = ledsim_min(plan->wire_bytes - first, layout->row_wire_bytes - in_row);
        count = ledsim_min(count, LEDSIM_BLOCK_BYTES);
        uint8_t bytes[LEDSIM_BLOCK_BYTES];
        ledsim_pack_wire_bytes(frame, 0, first, count, bytes, NULL);

        uint8_t *out = frame->buffer + first / layout->row_wire_bytes * layout->row_stride +
                       in_row * symbols.slots;
        if (symbols.slots <= MAX_SHORT_SYMBOL_SLOTS)
            write_short_symbols(symbols.by_nibble, symbols.slots, bytes, count, out);
        else
            write_long_symbols(&symbols, bytes, count, out);
        first += count;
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
