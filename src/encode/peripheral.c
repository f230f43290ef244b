#include "peripheral.h"

#include <glib.h>

#define FIRST_SPI_HOST 1 /* which ESP-IDF calls SPI2 */

const char *const peripheral_names[PERIPHERAL_COUNT + 1] = {"i80",  "rgb",        "parlio", "spi",
                                                            "uart", "rgb+parlio", NULL};

const espsim_chip_t *peripheral_default_chip(peripheral_t peripheral)
{
    bool on_p4 = peripheral == PERIPHERAL_RGB || peripheral == PERIPHERAL_PARLIO ||
                 peripheral == PERIPHERAL_RGB_PARLIO;
    return espsim_chip_find(on_p4 ? "esp32p4" : "esp32s3");
}

unsigned peripheral_max_lanes(peripheral_t peripheral, const espsim_chip_t *chip)
{
    unsigned lcd_lanes = chip->has_lcd ? LEDSIM_MAX_LANES : 0;
    switch (peripheral) {
    case PERIPHERAL_PARLIO:
        return chip->parlio_width;
    case PERIPHERAL_SPI:
        return chip->spi_hosts;
    case PERIPHERAL_UART:
        return MIN(chip->uarts, MAX_JOB_BUSES);
    case PERIPHERAL_RGB_PARLIO:
        return lcd_lanes && chip->parlio_width ? lcd_lanes + chip->parlio_width : 0;
    default:
        return lcd_lanes;
    }
}

static bus_t make_bus(peripheral_t peripheral, int unit, unsigned first_lane, unsigned lane_count)
{
    static ledsim_status_t (*const inits[])(ledsim_esp_port_t *, const ledsim_esp_config_t *) = {
        ledsim_esp_i80_init, ledsim_esp_rgb_init, ledsim_esp_parlio_init, ledsim_esp_spi_init,
        ledsim_esp_uart_init};
    bus_t bus = {peripheral, "", inits[peripheral], unit, first_lane, lane_count};
    const char *name = peripheral_names[peripheral];
    if (peripheral == PERIPHERAL_SPI || peripheral == PERIPHERAL_UART)
        g_snprintf(bus.name, sizeof bus.name, "%s%d", name, unit + (peripheral == PERIPHERAL_SPI));
    else
        g_strlcpy(bus.name, name, sizeof bus.name);
    return bus;
}

unsigned peripheral_share_lanes(peripheral_t peripheral, const espsim_chip_t *chip, unsigned lanes,
                                bus_t buses[MAX_JOB_BUSES])
{
    switch (peripheral) {
    case PERIPHERAL_SPI:
        for (unsigned i = 0; i < lanes; i++)
            buses[i] = make_bus(peripheral, FIRST_SPI_HOST + (int)i, i, 1);
        return lanes;
    case PERIPHERAL_UART:
        /* UART0 is the console, and so is taken last. */
        for (unsigned i = 0; i < lanes; i++)
            buses[i] = make_bus(peripheral, (int)((i + 1) % chip->uarts), i, 1);
        return lanes;
    case PERIPHERAL_RGB_PARLIO: {
        unsigned on_lcd = lanes > LEDSIM_MAX_LANES ? LEDSIM_MAX_LANES : (lanes + 1) / 2;
        buses[0] = make_bus(PERIPHERAL_RGB, 0, 0, on_lcd);
        buses[1] = make_bus(PERIPHERAL_PARLIO, 0, on_lcd, lanes - on_lcd);
        return lanes > on_lcd ? 2 : 1;
    }
    default:
        buses[0] = make_bus(peripheral, 0, 0, lanes);
        return 1;
    }
}
