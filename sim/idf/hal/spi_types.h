#pragma once

#include "esp_bit_defs.h"
#include "soc/clk_tree_defs.h"
#include "soc/soc_caps.h"

typedef enum {
    SPI1_HOST,
    SPI2_HOST,
    SPI3_HOST,
    SPI_HOST_MAX,
} spi_host_device_t;

typedef soc_periph_spi_clk_src_t spi_clock_source_t;

typedef enum {
    SPI_SAMPLING_POINT_PHASE_0,
    SPI_SAMPLING_POINT_PHASE_1,
} spi_sampling_point_t;
