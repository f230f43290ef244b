/* Instruction counts are rounded from those of the RV32 build, at one cycle each. */
#include "encode_cost.h"

/* All are for a wire byte of every lane. */
#define SLICING_CYCLES 200
#define NARROW_CYCLES 280              /* under 8 bits wide, slots share bytes, */
#define NARROW_CYCLES_A_BUFFER_BYTE 11 /* and all of them are written */
#define TABLE_CYCLES 40                /* a UART, or SPI with short symbols */
#define MOST_TABLE_SLOTS 4
#define LONG_SYMBOL_CYCLES_A_SLOT 20

static uint64_t cycles_a_wire_byte(const ledsim_encoder_t *encoder, const ledsim_plan_t *plan)
{
    if (encoder == &ledsim_spi_encoder && plan->bit_slots > MOST_TABLE_SLOTS)
        return LONG_SYMBOL_CYCLES_A_SLOT * plan->bit_slots;
    if (encoder == &ledsim_spi_encoder || encoder == &ledsim_uart_encoder)
        return TABLE_CYCLES;
    if (plan->layout.width < 8)
        return NARROW_CYCLES + NARROW_CYCLES_A_BUFFER_BYTE * plan->bit_slots * plan->layout.width;
    unsigned first = LEDSIM_MAX_BIT_SLOTS;
    unsigned end = 0;
    for (unsigned i = 0; i < plan->lane_count; i++) {
        first = MIN(first, plan->lanes[i].zero_slots);
        end = MAX(end, plan->lanes[i].one_slots);
    }
    return SLICING_CYCLES + 8 * (end - first); /* a store for each slot that holds data */
}

wave_time_t encode_cost(const espsim_chip_t *chip, const ledsim_encoder_t *encoder,
                        const ledsim_frame_t *frame)
{
    const ledsim_plan_t *plan = frame->plan;
    espsim_memory_t memory = espsim_memory_of(frame->buffer);
    double seconds = (double)(plan->wire_bytes * cycles_a_wire_byte(encoder, plan)) / chip->cpu_hz;
    /* The cache reads each line of PSRAM before it is written, and then writes it back. */
    if (memory != ESPSIM_MEMORY_SRAM)
        seconds += 2.0 * plan->layout.buffer_bytes / chip->memory[memory].peak_bytes_per_s;
    return (wave_time_t)(seconds * 1e6 + 1) * WAVE_US;
}
