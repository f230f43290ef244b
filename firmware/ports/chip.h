/* The facts about each chip that the ports need, and that no ESP-IDF call gives. The simulator has
 * a table of its own, so that tests do not check a table against itself. */
#ifndef LEDSIM_ESP_CHIP_H
#define LEDSIM_ESP_CHIP_H

#include "idf.h"
#include "ledsim/clock.h"

#include <stdbool.h>

typedef struct {
    esp_chip_model_t model;
    bool has_lcd;
    bool sram_is_cached;

    uint8_t parlio_lanes;           /* 0: no PARLIO */
    bool parlio_fractional;         /* its divider has a fraction */
    bool parlio_whole_words;        /* a transfer must be a multiple of four bytes */
    uint16_t parlio_unlimited_from; /* the revision that has no limit on ESP-IDF 6, or 0 */
    uint32_t parlio_max_bytes;      /* 0: DMA ends a transfer, so it has no limit */

    uint8_t rmt_channels; /* that can transmit; 0: no RMT */
    uint8_t rmt_blocks;   /* of memory, the receivers' included */
    uint8_t rmt_block_symbols;
    bool rmt_has_dma;

    uint32_t spi_max_bytes;
    uint8_t spi_hosts;
    bool spi_predivides;    /* a divider stands between the source and the peripheral */
    bool spi_long_prescale; /* its prescaler goes to 8,192, not 16 */
    bool spi_idles_low_only;
    uint8_t spi_psram_hosts; /* how many, from SPI2 on, can send from PSRAM */
    uint8_t spi_gap_us;      /* between polled transfers, from ESP-IDF's guide */

    uint8_t uarts;
    uint32_t uart_max_baud;
} ledsim_esp_chip_t;

/* The running chip. One that is not known has no peripherals. */
const ledsim_esp_chip_t *ledsim_esp_chip(void);

/* The most that one PARLIO transfer can hold in this build, or 0 for no limit. */
uint32_t ledsim_esp_parlio_max_bytes(void);

/* PSRAM's rate at its peak as this build configures it, or 0 if that is not known. */
uint32_t ledsim_esp_psram_bytes_per_s(void);

unsigned ledsim_esp_cores(void);

/* The rate of a soc_module_clk_t, or 0. */
uint32_t ledsim_esp_source_hz(int source);

/* The clock in which `slots` slots take `cycles` source cycles, as a fraction in lowest terms. */
ledsim_clock_t ledsim_esp_divided(uint32_t source_hz, uint32_t cycles, uint32_t slots);

#endif
