/* Ordinary ESP-IDF code, which knows nothing of the simulator: a dot runs along a WS2812 strip
 * that hangs on SPI's data line. */
#include "driver/spi_master.h"
#include "esp_heap_caps.h"
#include "esp_log.h"
#include "freertos/FreeRTOS.h"
#include "freertos/task.h"

#include <stdlib.h>

#define STRIP_GPIO 1
#define LED_COUNT 8
#define FRAME_MS 20

/* Each LED bit is three SPI bits of 400 ns: 100 for a zero, and 110 for a one. */
#define SPI_HZ 2500000
#define BYTES_PER_CHANNEL 3
#define FRAME_BYTES (LED_COUNT * 3 * BYTES_PER_CHANNEL)

void app_main(void);

static uint8_t *put_channel(uint8_t *out, uint8_t value)
{
    uint32_t symbols = 0;
    for (int bit = 7; bit >= 0; bit--)
        symbols = symbols << 3 | (value >> bit & 1 ? 6 : 4);
    for (int byte = BYTES_PER_CHANNEL - 1; byte >= 0; byte--)
        *out++ = (uint8_t)(symbols >> 8 * byte);
    return out;
}

static uint8_t *put_led(uint8_t *out, uint8_t red, uint8_t green, uint8_t blue)
{
    return put_channel(put_channel(put_channel(out, green), red), blue);
}

static spi_device_handle_t open_strip(void)
{
    const spi_bus_config_t bus = {
        .mosi_io_num = STRIP_GPIO,
        .miso_io_num = -1,
        .sclk_io_num = -1,
        .quadwp_io_num = -1,
        .quadhd_io_num = -1,
        .max_transfer_sz = FRAME_BYTES,
    };
    const spi_device_interface_config_t device = {
        .clock_speed_hz = SPI_HZ,
        .spics_io_num = -1,
        .queue_size = 1,
    };
    spi_device_handle_t strip = NULL;
    ESP_ERROR_CHECK(spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO));
    ESP_ERROR_CHECK(spi_bus_add_device(SPI2_HOST, &device, &strip));
    return strip;
}

void app_main(void)
{
    spi_device_handle_t strip = open_strip();
    uint8_t *buffer = heap_caps_malloc(FRAME_BYTES, MALLOC_CAP_DMA);
    if (!buffer)
        abort();
    ESP_LOGI("strip", "%d LEDs on GPIO%d", LED_COUNT, STRIP_GPIO);

    for (int dot = 0;; dot = (dot + 1) % LED_COUNT) {
        uint8_t *out = buffer;
        for (int led = 0; led < LED_COUNT; led++)
            out = led == dot ? put_led(out, 255, 128, 0) : put_led(out, 0, 0, 16);
        spi_transaction_t frame = {.length = 8 * FRAME_BYTES, .tx_buffer = buffer};
        ESP_ERROR_CHECK(spi_device_transmit(strip, &frame));
        vTaskDelay(pdMS_TO_TICKS(FRAME_MS));
    }
}
