/* Instruction counts are rounded from those of the RV32 build, at one cycle each. */
#include "encode_cost.h"

#define SLICING_CYCLES_A_BYTE 200 /* for a wire byte of all lanes */
#define SERIAL_CYCLES_A_BYTE 60

static uint64_t cycles_a_wire_byte(const ledsim_plan_t *plan)
{
    if (plan->lane_count == 1 && plan->layout.width < 8)
        return SERIAL_CYCLES_A_BYTE;
    unsigned first = LEDSIM_MAX_BIT_SLOTS;
    unsigned end = 0;
    for (unsigned i = 0; i < plan->lane_count; i++) {
        first = MIN(first, plan->lanes[i].zero_slots);
        end = MAX(end, plan->lanes[i].one_slots);
    }
    return SLICING_CYCLES_A_BYTE + 8 * (end - first); /* a store for each slot that holds data */
}

wave_time_t encode_cost(const espsim_chip_t *chip, espsim_memory_t memory,
                        const ledsim_frame_t *frame)
{
    const ledsim_plan_t *plan = frame->plan;
    double seconds = (double)(plan->wire_bytes * cycles_a_wire_byte(plan)) / chip->cpu_hz;
    /* The cache reads each line of PSRAM before it is written, and then writes it back. */
    if (memory != ESPSIM_MEMORY_SRAM)
        seconds += 2.0 * plan->layout.buffer_bytes / chip->memory[memory].peak_bytes_per_s;
    return (wave_time_t)(seconds * 1e6 + 1) * WAVE_US;
}
