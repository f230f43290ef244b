/* The LCD peripheral as an Intel 8080 bus. */
#include "peripheral.h"

static const char *why_not_simulated(const espsim_chip_t *chip)
{
    return chip->has_i2s_lcd ? "builds its I80 bus on I2S, which is not simulated" : NULL;
}

const peripheral_t i80_peripheral = {
    .name = "i80",
    .rank = 10,
    .default_chip = "esp32s3",
    .max_lanes = lcd_lanes,
    .why_not_simulated = why_not_simulated,
    .init = ledsim_esp_i80_init,
    .needs_spare_pin = true,
    .cycles_per_wire_byte = parallel_cycles_per_wire_byte,
};
