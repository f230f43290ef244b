#include "chip.h"
#include "build.h"

#include "freertos/FreeRTOS.h"
#if LEDSIM_IDF_HAS_CLOCK_TREE
#include "esp_clk_tree.h"
#endif

/* A version of ESP-IDF that is older than a chip has no name for it. */
#define UNKNOWN_CHIP ((esp_chip_model_t)0)
#if !LEDSIM_IDF_FROM(5, 1, 0)
#define CHIP_ESP32C2 UNKNOWN_CHIP
#define CHIP_ESP32C6 UNKNOWN_CHIP
#endif
#if !LEDSIM_IDF_FROM(5, 2, 0)
#define CHIP_ESP32P4 UNKNOWN_CHIP
#endif
#if !LEDSIM_IDF_FROM(5, 5, 0)
#define CHIP_ESP32C5 UNKNOWN_CHIP
#endif

/* clang-format off */
static const ledsim_esp_chip_t chips[] = {
    {.model = CHIP_ESP32S3, .has_lcd = true,
     .rmt_channels = 4, .rmt_blocks = 8, .rmt_block_symbols = 48, .rmt_has_dma = true,
     .spi_hosts = 2, .spi_max_bytes = 32768, .spi_psram_hosts = 2, .spi_gap_us = 11,
     .uarts = 3, .uart_max_baud = 5000000},
    {.model = CHIP_ESP32P4, .has_lcd = true, .sram_is_cached = true,
     .parlio_lanes = 16, .parlio_max_bytes = 65535, .parlio_unlimited_from = 300,
     .parlio_fractional = true,
     .rmt_channels = 4, .rmt_blocks = 8, .rmt_block_symbols = 48, .rmt_has_dma = true,
     .spi_hosts = 2, .spi_max_bytes = 32767, .spi_predivides = true,
     .spi_psram_hosts = 2, .spi_gap_us = 27,
     .uarts = 5, .uart_max_baud = 5000000},
    {.model = CHIP_ESP32C3,
     .rmt_channels = 2, .rmt_blocks = 4, .rmt_block_symbols = 48,
     .spi_hosts = 1, .spi_max_bytes = 32768, .spi_gap_us = 10,
     .uarts = 2, .uart_max_baud = 5000000},
    {.model = CHIP_ESP32C6,
     .parlio_lanes = 16, .parlio_max_bytes = 65532, .parlio_whole_words = true,
     .rmt_channels = 2, .rmt_blocks = 4, .rmt_block_symbols = 48,
     .spi_hosts = 1, .spi_max_bytes = 32768, .spi_gap_us = 17,
     .uarts = 2, .uart_max_baud = 5000000},
    {.model = CHIP_ESP32C5,
     .parlio_lanes = 8,
     .rmt_channels = 2, .rmt_blocks = 4, .rmt_block_symbols = 48,
     .spi_hosts = 1, .spi_max_bytes = 32767, .spi_predivides = true,
     .spi_psram_hosts = 1, .spi_gap_us = 15,
     .uarts = 2, .uart_max_baud = 5000000},
    {.model = CHIP_ESP32H2,
     .parlio_lanes = 8, .parlio_max_bytes = 65535,
     .rmt_channels = 2, .rmt_blocks = 4, .rmt_block_symbols = 48,
     .spi_hosts = 1, .spi_max_bytes = 32768, .spi_gap_us = 28,
     .uarts = 2, .uart_max_baud = 5000000},
    {.model = CHIP_ESP32,
     .rmt_channels = 8, .rmt_blocks = 8, .rmt_block_symbols = 64,
     .spi_hosts = 2, .spi_max_bytes = 2097152, .spi_long_prescale = true,
     .spi_idles_low_only = true, .spi_gap_us = 10,
     .uarts = 3, .uart_max_baud = 5000000},
    {.model = CHIP_ESP32S2,
     .rmt_channels = 4, .rmt_blocks = 4, .rmt_block_symbols = 64,
     .spi_hosts = 2, .spi_max_bytes = 1048576, .spi_long_prescale = true,
     .spi_psram_hosts = 1, .spi_gap_us = 9,
     .uarts = 2, .uart_max_baud = 5000000},
    {.model = CHIP_ESP32C2,
     .spi_hosts = 1, .spi_max_bytes = 32768, .spi_gap_us = 17,
     .uarts = 2, .uart_max_baud = 2500000},
};
/* clang-format on */

const ledsim_esp_chip_t *ledsim_esp_chip(void)
{
    static const ledsim_esp_chip_t unknown;
    esp_chip_info_t info;
    esp_chip_info(&info);
    for (size_t i = 0; i < sizeof chips / sizeof chips[0]; i++) {
        if (chips[i].model == info.model)
            return &chips[i];
    }
    return &unknown;
}

uint32_t ledsim_esp_parlio_max_bytes(void)
{
    const ledsim_esp_chip_t *chip = ledsim_esp_chip();
    bool is_lifted = chip->parlio_unlimited_from && LEDSIM_ESP_IDF_MAJOR >= 6 &&
                     LEDSIM_ESP_MIN_REVISION >= chip->parlio_unlimited_from;
    return is_lifted ? 0 : chip->parlio_max_bytes;
}

uint32_t ledsim_esp_psram_bytes_per_s(void)
{
    return (uint32_t)LEDSIM_ESP_PSRAM_MHZ * LEDSIM_ESP_PSRAM_BITS_PER_CLOCK * (1000000 / 8);
}

/* FreeRTOS may be configured to use fewer than the chip has. */
unsigned ledsim_esp_cores(void)
{
    esp_chip_info_t info;
    esp_chip_info(&info);
    return portNUM_PROCESSORS > 1 ? info.cores : 1;
}

#if LEDSIM_IDF_HAS_CLOCK_TREE
uint32_t ledsim_esp_source_hz(int source)
{
    uint32_t rate_hz = 0;
    esp_err_t error = esp_clk_tree_src_get_freq_hz(
        (soc_module_clk_t)source, ESP_CLK_TREE_SRC_FREQ_PRECISION_CACHED, &rate_hz);
    return error ? 0 : rate_hz;
}
#endif

ledsim_clock_t ledsim_esp_divided(uint32_t source_hz, uint32_t cycles, uint32_t slots)
{
    uint32_t common = cycles;
    for (uint32_t other = slots; other;) {
        uint32_t remainder = common % other;
        common = other;
        other = remainder;
    }
    return (ledsim_clock_t){source_hz, cycles / common, slots / common};
}
