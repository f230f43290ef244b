/* One row of the table of chips: the public facts, and what only the simulator needs. */
#ifndef ESPSIM_CHIPS_H
#define ESPSIM_CHIPS_H

#include "esp_chip_info.h"
#include "espsim/chip.h"
#include "soc/clk_tree_defs.h"

/* The whole time of a one-byte transaction, from ESP-IDF's SPI master guide. */
typedef struct {
    uint8_t interrupt_us;
    uint8_t polling_us;
} espsim_spi_overhead_t;

/* Which DMA channels an SPI host may be given, besides SPI_DMA_CH_AUTO. */
typedef enum {
    ESPSIM_SPI_DMA_AUTO_ONLY,
    ESPSIM_SPI_DMA_EITHER, /* of the two that the hosts share */
    ESPSIM_SPI_DMA_OWN,    /* the one with the host's number */
} espsim_spi_dma_t;

typedef struct {
    espsim_chip_t facts; /* must come first: a pointer to it is a pointer to the row */
    esp_chip_model_t model;
    uint32_t clock_hz[SOC_MOD_CLK_INVALID]; /* 0: no such source */
    /* Bit n stands for GPIO n. */
    uint64_t pins, flash_pins, strapping_pins, usb_pins, console_pins, package_pins;
    uint64_t input_only_pins;
    uint64_t psram_pins[ESPSIM_MEMORY_KINDS]; /* taken only while that kind is fitted */
    uint32_t features;                        /* CHIP_FEATURE_ bits */
    uint16_t revision;
    uint16_t sram_cache_kb, psram_cache_kb; /* what may await a write-back; 0: there is none */
    uint8_t dma_channels;
    uint8_t psram_burst_bytes; /* the longest DMA burst from PSRAM; 0: no limit */
    uint8_t descriptor_bytes;  /* the internal RAM that one DMA descriptor takes */
    uint8_t lcd_fifo_words;
    uint8_t rgb_width;
    uint8_t cache_line_bytes;
    bool psram_is_rare; /* most modules have none, and use its pins for other things */
    bool psram_lacks_dma;
    bool rgb_logs_underrun;
    bool keeps_pins_in_sleep; /* by default, light sleep does not isolate them */
    bool serial_lacks_xtal;   /* SPI and the UARTs cannot run from the crystal */
    bool i80_powers_down;     /* takes flags.allow_pd */
    struct {
        uint32_t max_bits;        /* 0: DMA ends the transfer */
        uint8_t valid_line;       /* the data line that the valid signal takes; 0: it has its own */
        bool dma_ends_from_idf_6; /* and `max_bits` then does not apply */
        bool fractional;          /* the divider has a fraction */
        bool whole_bytes;         /* a length is counted in bytes, not bits */
        bool loops;
        bool gates_clock;
    } parlio;
    struct {
        uint32_t max_bits;
        espsim_spi_overhead_t with_dma, without_dma;
        uint16_t max_prescale;
        uint8_t buffer_bytes; /* the most that it sends without DMA */
        uint8_t spi2_cs_lines;
        espsim_spi_dma_t dma;
        /* Where a host has pins of its own, others are slower, since they pass the GPIO matrix.
         * They are the first four data lines and the clock, for SPI2 and then SPI3. */
        uint8_t direct_pins[2][5];
        bool idles_low_only;
        bool spi3_is_basic;  /* it has one data line, and cannot read PSRAM */
        bool divides_source; /* an even divider comes before the peripheral's own */
        bool octal;
        bool sends_odd_bit; /* can send a length of 8n + 1 bits */
    } spi;
    struct {
        uint32_t rated_baud;
        bool lacks_prescale; /* its divider has 20 bits instead */
    } uart;
    struct {
        uint8_t sources[3];     /* soc_module_clk_t values, the default first */
        bool has_group_divider; /* the channels share their source, and a divider after it */
        bool can_stop;          /* in mid-transmission */
        bool counts_loops;
        bool stops_looping; /* at the count, with no help from an interrupt */
        bool powers_down;   /* takes flags.allow_pd */
    } rmt;
} espsim_soc_t;

/* The chip of the run in progress. */
const espsim_soc_t *espsim_soc(void);

/* The frequency of a soc_module_clk_t, or 0 if the chip has no such source. */
uint32_t espsim_source_hz(int source);

/* The same, but also 0 if SPI and the UARTs cannot use the source. */
uint32_t espsim_serial_source_hz(int source);

/* The PSRAM that a run has by default. */
espsim_memory_t espsim_usual_psram(const espsim_chip_t *chip);

#endif
