/* The LCD peripheral as an Intel 8080 bus. */
#include "peripheral.h"

const peripheral_t i80_peripheral = {
    .name = "i80",
    .rank = 10,
    .default_chip = "esp32s3",
    .max_lanes = lcd_lanes,
    .init = ledsim_esp_i80_init,
    .needs_spare_pin = true,
    .cycles_per_wire_byte = parallel_cycles_per_wire_byte,
};
