/* The RGB LCD and PARLIO together, for more lanes than either has. */
#include "peripheral.h"

extern const peripheral_t rgb_peripheral;
extern const peripheral_t parlio_peripheral;

static unsigned max_lanes(const espsim_chip_t *chip)
{
    unsigned on_rgb = rgb_peripheral.max_lanes(chip);
    unsigned on_parlio = parlio_peripheral.max_lanes(chip);
    return on_rgb && on_parlio ? on_rgb + on_parlio : 0;
}

/* Lanes that one bus could hold are split in half, so that both buses are used. */
static unsigned share_lanes(const espsim_chip_t *chip G_GNUC_UNUSED, unsigned lanes, bus_t *buses)
{
    unsigned on_rgb = lanes > LEDSIM_MAX_LANES ? LEDSIM_MAX_LANES : (lanes + 1) / 2;
    buses[0] = shared_bus(&rgb_peripheral, 0, on_rgb);
    buses[1] = shared_bus(&parlio_peripheral, on_rgb, lanes - on_rgb);
    return lanes > on_rgb ? 2 : 1;
}

const peripheral_t rgb_parlio_peripheral = {
    .name = "rgb+parlio",
    .rank = 100,
    .help_note = "for 32 lanes",
    .default_chip = "esp32p4",
    .max_lanes = max_lanes,
    .share_lanes = share_lanes,
    .min_planned_lanes = LEDSIM_MAX_LANES + 1,
};
