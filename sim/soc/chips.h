/* What the models need to know of a chip, beyond its public facts. */
#ifndef ESPSIM_CHIPS_H
#define ESPSIM_CHIPS_H

#include "esp_chip_info.h"
#include "espsim/chip.h"
#include "soc/clk_tree_defs.h"

/* What a one-byte transaction takes in all, from ESP-IDF's SPI master guide. */
typedef struct {
    uint8_t interrupt_us;
    uint8_t polling_us;
} espsim_spi_cost_t;

typedef struct {
    espsim_chip_t facts;
    esp_chip_model_t model;
    uint32_t clock_hz[SOC_MOD_CLK_INVALID]; /* 0: no such source */
    /* Bit n stands for GPIO n. */
    uint64_t pins, flash_pins, octal_pins, strapping_pins, usb_pins, console_pins, package_pins;
    uint16_t revision;
    uint8_t dma_channels;
    uint8_t psram_burst_bytes;
    uint8_t descriptor_bytes;
    uint8_t lcd_fifo_words;
    uint8_t rgb_width;
    uint8_t cache_line_bytes;
    bool sram_is_cached;
    bool i80_powers_down; /* takes flags.allow_pd */
    struct {
        uint32_t max_bits;  /* 0: DMA ends the transfer */
        uint8_t valid_line; /* the data line that the valid signal takes; 0: it has its own */
        bool fractional;
        bool whole_bytes;
        bool loops;
        bool gates_clock;
    } parlio;
    struct {
        uint32_t max_bits;
        espsim_spi_cost_t with_dma, without_dma;
        bool divides_source;
        bool octal;
        bool sends_odd_bit; /* a length of 8n + 1 bits */
    } spi;
} espsim_soc_t;

/* The chip of the run in progress. */
const espsim_soc_t *espsim_soc(void);

/* 0 if the chip has no such source. */
uint32_t espsim_source_hz(int source);

#endif
