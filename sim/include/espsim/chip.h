/* Facts about the simulated chips. These need no run. */
#ifndef ESPSIM_CHIP_H
#define ESPSIM_CHIP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ESPSIM_MAX_GPIOS 55
#define ESPSIM_PSRAM_SPEEDS 4

/* From the slowest PSRAM to the fastest. */
typedef enum {
    ESPSIM_MEMORY_SRAM,
    ESPSIM_MEMORY_QUAD,
    ESPSIM_MEMORY_OCTAL,
    ESPSIM_MEMORY_HEX,
    ESPSIM_MEMORY_KINDS,
} espsim_memory_t;

typedef struct {
    uint32_t bytes; /* 0: the chip does not take this kind */
    uint32_t peak_bytes_per_s;
} espsim_memory_facts_t;

typedef struct {
    const char *name;  /* "esp32s3" */
    const char *title; /* "ESP32-S3" */
    uint32_t cpu_hz;
    uint8_t cores;
    espsim_memory_facts_t memory[ESPSIM_MEMORY_KINDS];
    bool has_lcd;         /* I80 and RGB, which share one block */
    uint8_t parlio_width; /* 0: no PARLIO */
    uint8_t spi_hosts;    /* for general use, from SPI2_HOST */
    uint8_t uarts;        /* UART0 is the console */
    struct {
        uint8_t channels; /* that can send; 0: no RMT */
        uint8_t blocks;   /* of memory; channel n takes block n, and may take those after it */
        uint8_t block_symbols;
        bool has_dma;  /* on the last channel */
        bool has_sync; /* can start channels together */
    } rmt;
    bool has_i2s_lcd;  /* its I80 bus is built on I2S, which is not simulated */
    uint8_t psram_mhz; /* the clock at which `memory` gives PSRAM's peak, and the default */
    uint8_t psram_choices_mhz[ESPSIM_PSRAM_SPEEDS]; /* menuconfig's, rising; the rest are 0 */
} espsim_chip_t;

/* Lists the chips from index 0, and returns NULL past the last. */
const espsim_chip_t *espsim_chip_at(size_t index);

/* Ignores case and hyphens. NULL if there is none. */
const espsim_chip_t *espsim_chip_find(const char *name);

/* "sram", "quad", "octal" or "hex". */
const char *espsim_memory_name(espsim_memory_t memory);

/* Returns ESPSIM_MEMORY_SRAM if the chip takes no PSRAM. */
espsim_memory_t espsim_fastest_psram(const espsim_chip_t *chip);

/* Whether DMA can feed that SPI host from PSRAM. Host 1 is SPI2. */
bool espsim_spi_reads_psram(const espsim_chip_t *chip, int host);

typedef enum {
    ESPSIM_INFO,
    ESPSIM_WARNING,
    ESPSIM_ERROR,
} espsim_severity_t;

/* From the best choice to the worst. */
typedef enum {
    ESPSIM_PIN_FREE,
    ESPSIM_PIN_STRAPPING,
    ESPSIM_PIN_USB,
    ESPSIM_PIN_CONSOLE,
    ESPSIM_PIN_PACKAGE, /* free on some packages or modules only */
    ESPSIM_PIN_FLASH,   /* or PSRAM */
    ESPSIM_PIN_MISSING, /* or only an input */
} espsim_pin_class_t;

typedef struct {
    espsim_pin_class_t pin_class;
    espsim_severity_t severity; /* ESPSIM_INFO for a free pin */
    char reason[128];           /* such as "GPIO0 is a strapping pin of the ESP32-S3: ..." */
} espsim_pin_check_t;

/* Says whether a pin can be used as an output, with that PSRAM fitted. */
espsim_pin_check_t espsim_check_pin(const espsim_chip_t *chip, espsim_memory_t psram, int gpio);

#ifdef __cplusplus
}
#endif
#endif
