/* The facts about each chip that the ports need, and that no ESP-IDF call gives. The simulator has
 * a table of its own, so that tests do not check a table against itself. */
#ifndef LEDSIM_ESP_CHIP_H
#define LEDSIM_ESP_CHIP_H

#include "esp_chip_info.h"
#include "ledsim/clock.h"

#include <stdbool.h>

typedef struct {
    esp_chip_model_t model;
    bool has_lcd;

    uint8_t parlio_lanes;      /* 0: no PARLIO */
    bool parlio_fractional;    /* its divider has a fraction */
    bool parlio_whole_words;   /* a transfer must be a multiple of four bytes */
    uint32_t parlio_max_bytes; /* 0: DMA ends a transfer, so it has no limit */

    uint8_t rmt_channels; /* that can transmit; 0: no RMT */
    uint8_t rmt_blocks;   /* of memory, the receivers' included */
    uint8_t rmt_block_symbols;
    bool rmt_has_dma;

    uint32_t spi_max_bytes;
    uint8_t spi_hosts;
    bool spi_predivides;    /* a divider stands between the source and the peripheral */
    bool spi_gap_may_latch; /* even polled transfers are more than 20 us apart */

    uint8_t uarts;
} ledsim_esp_chip_t;

/* The running chip. One that is not known has no peripherals. */
const ledsim_esp_chip_t *ledsim_esp_chip(void);

unsigned ledsim_esp_cores(void);

/* The rate of a soc_module_clk_t, or 0. */
uint32_t ledsim_esp_source_hz(int source);

/* The clock in which `slots` slots take `cycles` source cycles, as a fraction in lowest terms. */
ledsim_clock_t ledsim_esp_divided(uint32_t source_hz, uint32_t cycles, uint32_t slots);

#endif
