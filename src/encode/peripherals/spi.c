/* SPI, with a host for each lane. */
#include "peripheral.h"

#define FIRST_HOST 1 /* ESP-IDF calls host 1 SPI2 */

/* The encoder has a table for short bits, and writes longer ones slot by slot. */
#define MAX_TABLE_SLOTS 4
#define LONG_BIT_CYCLES_PER_SLOT 20

extern const peripheral_t spi_peripheral;

static unsigned max_lanes(const espsim_chip_t *chip)
{
    return chip->spi_hosts;
}

/* Where only the first host can fall back on PSRAM, the other has first call on internal RAM. */
static unsigned share_lanes(const espsim_chip_t *chip, unsigned lanes, bus_t *buses)
{
    bool reverses =
        espsim_spi_reads_psram(chip, FIRST_HOST) && !espsim_spi_reads_psram(chip, FIRST_HOST + 1);
    for (unsigned lane = 0; lane < lanes; lane++) {
        int host = FIRST_HOST + (int)(reverses ? lanes - 1 - lane : lane);
        buses[lane] = single_lane_bus(&spi_peripheral, lane, host, host + 1);
    }
    return lanes;
}

static bool check(const espsim_chip_t *chip, unsigned lanes, const ledsim_esp_config_t *config,
                  GError **error)
{
    for (int host = FIRST_HOST; host < FIRST_HOST + (int)lanes; host++) {
        if (config->memory == LEDSIM_ESP_MEMORY_PSRAM && chip->psram_mhz &&
            !espsim_spi_reads_psram(chip, host))
            return FAIL(error, "spi%d on the %s cannot read PSRAM; try --memory sram", host + 1,
                        chip->title);
    }
    return true;
}

static uint64_t cycles_per_wire_byte(const ledsim_plan_t *plan)
{
    return plan->bit_slots > MAX_TABLE_SLOTS ? LONG_BIT_CYCLES_PER_SLOT * plan->bit_slots
                                             : TABLE_CYCLES_PER_WIRE_BYTE;
}

const peripheral_t spi_peripheral = {
    .name = "spi",
    .rank = 40,
    .default_chip = "esp32s3",
    .max_lanes = max_lanes,
    .share_lanes = share_lanes,
    .check = check,
    .init = ledsim_esp_spi_init,
    .reads_psram = espsim_spi_reads_psram,
    .can_idle_high = true,
    .cycles_per_wire_byte = cycles_per_wire_byte,
    .gap_assumption = "spi-polled",
    .assumed_gap = espsim_spi_polled_time,
};
