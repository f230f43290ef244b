/* A UART for each lane. */
#include "peripheral.h"

extern const peripheral_t uart_peripheral;

static unsigned max_lanes(const espsim_chip_t *chip)
{
    return chip->uarts;
}

/* UART0 is the console, and so is taken last. */
static unsigned share_lanes(const espsim_chip_t *chip, unsigned lanes, bus_t *buses)
{
    for (unsigned lane = 0; lane < lanes; lane++) {
        int unit = (int)((lane + 1) % chip->uarts);
        buses[lane] = single_lane_bus(&uart_peripheral, lane, unit, unit);
    }
    return lanes;
}

static uint64_t cycles_per_wire_byte(const ledsim_plan_t *plan G_GNUC_UNUSED)
{
    return TABLE_CYCLES_PER_WIRE_BYTE;
}

/* One character carries two LED bits, however many slots they have. */
static double lane_bytes_per_slot(const ledsim_plan_t *plan)
{
    return 0.5 / plan->bit_slots;
}

static char *describe(const ledsim_plan_t *plan, const ledsim_esp_state_t *state G_GNUC_UNUSED)
{
    return g_strdup_printf("%s%uN1", plan->idle_high ? "" : "inverted ",
                           ledsim_uart_data_bits(plan));
}

const peripheral_t uart_peripheral = {
    .name = "uart",
    .rank = 50,
    .default_chip = "esp32s3",
    .max_lanes = max_lanes,
    .share_lanes = share_lanes,
    .init = ledsim_esp_uart_init,
    .can_idle_high = true,
    .has_one_buffer = true,
    .cpu_reads_buffer = true,
    .size_ignores_clock = true,
    .cycles_per_wire_byte = cycles_per_wire_byte,
    .lane_bytes_per_slot = lane_bytes_per_slot,
    .describe = describe,
    .other_memory = "the UART driver's ring",
    .no_dma_note = "A UART has no DMA for --bus-stall or --bus-load to starve. Try --irq-latency.",
};
