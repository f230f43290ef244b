/* The parallel IO transmitter. */
#include "peripheral.h"

static unsigned max_lanes(const espsim_chip_t *chip)
{
    return chip->parlio_width;
}

const peripheral_t parlio_peripheral = {
    .name = "parlio",
    .rank = 30,
    .default_chip = "esp32p4",
    .max_lanes = max_lanes,
    .init = ledsim_esp_parlio_init,
    .can_idle_high = true,
    .cycles_per_wire_byte = parallel_cycles_per_wire_byte,
};
