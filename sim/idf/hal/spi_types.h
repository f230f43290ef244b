#pragma once

#include "esp_bit_defs.h"
#include "sdkconfig.h"
#include "soc/clk_tree_defs.h"
#include "soc/soc_caps.h"

typedef enum {
    SPI1_HOST,
    SPI2_HOST,
    SPI3_HOST,
    SPI_HOST_MAX,
} spi_host_device_t;

/* HSPI is not the same host on these two chips, so the names need a build for one of them. */
#if defined(CONFIG_IDF_TARGET_ESP32)
#define SPI_HOST SPI1_HOST
#define HSPI_HOST SPI2_HOST
#define VSPI_HOST SPI3_HOST
#elif defined(CONFIG_IDF_TARGET_ESP32S2)
#define SPI_HOST SPI1_HOST
#define FSPI_HOST SPI2_HOST
#define HSPI_HOST SPI3_HOST
#endif

typedef soc_periph_spi_clk_src_t spi_clock_source_t;

typedef enum {
    SPI_SAMPLING_POINT_PHASE_0,
    SPI_SAMPLING_POINT_PHASE_1,
} spi_sampling_point_t;
