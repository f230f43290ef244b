/* The parallel IO transmitter. */
#include "peripheral.h"

static unsigned max_lanes(const espsim_chip_t *chip)
{
    return chip->parlio_width;
}

static wave_time_t assumed_gap(const espsim_config_t *chip)
{
    return chip->assumed.parlio_restart;
}

const peripheral_t parlio_peripheral = {
    .name = "parlio",
    .rank = 30,
    .default_chip = "esp32p4",
    .max_lanes = max_lanes,
    .init = ledsim_esp_parlio_init,
    .can_idle_high = true,
    .cycles_per_wire_byte = parallel_cycles_per_wire_byte,
    .gap_assumption = "parlio-restart",
    .assumed_gap = assumed_gap,
    .gap_awaits_interrupt = true,
};
