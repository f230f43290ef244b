/* Moves a dot along a strip of WS2812B, on RMT. It is a plain ESP-IDF project, with nothing of
 * ledsim's in it but the scenario in goldens/. */
#include "driver/rmt_tx.h"
#include "freertos/FreeRTOS.h"
#include "freertos/task.h"
#include "soc/soc_caps.h"

#define RMT_TICK_NS 50
#define T0H_NS 400
#define T1H_NS 800
#define BIT_NS 1250
#define FRAME_MS 20

typedef struct {
    uint8_t green, red, blue;
} pixel_t;

void app_main(void);

static rmt_symbol_word_t bit_symbol(unsigned high_ns)
{
    return (rmt_symbol_word_t){.level0 = 1,
                               .duration0 = (uint16_t)(high_ns / RMT_TICK_NS),
                               .level1 = 0,
                               .duration1 = (uint16_t)((BIT_NS - high_ns) / RMT_TICK_NS)};
}

void app_main(void)
{
    const rmt_tx_channel_config_t channel_config = {
        .gpio_num = CONFIG_STRIP_GPIO,
        .clk_src = RMT_CLK_SRC_DEFAULT,
        .resolution_hz = 1000000000 / RMT_TICK_NS,
        .mem_block_symbols = SOC_RMT_MEM_WORDS_PER_CHANNEL,
        .trans_queue_depth = 1,
    };
    const rmt_bytes_encoder_config_t encoder_config = {
        .bit0 = bit_symbol(T0H_NS), .bit1 = bit_symbol(T1H_NS), .flags.msb_first = true};
    rmt_channel_handle_t channel = NULL;
    rmt_encoder_handle_t encoder = NULL;
    ESP_ERROR_CHECK(rmt_new_tx_channel(&channel_config, &channel));
    ESP_ERROR_CHECK(rmt_new_bytes_encoder(&encoder_config, &encoder));
    ESP_ERROR_CHECK(rmt_enable(channel));

    static pixel_t pixels[CONFIG_STRIP_LEDS];
    for (unsigned dot = 0;; dot = (dot + 1) % CONFIG_STRIP_LEDS) {
        pixels[dot] = (pixel_t){.red = 0xFF, .green = 0x50};
        ESP_ERROR_CHECK(
            rmt_transmit(channel, encoder, pixels, sizeof pixels, &(rmt_transmit_config_t){0}));
        ESP_ERROR_CHECK(rmt_tx_wait_all_done(channel, -1));
        pixels[dot] = (pixel_t){0};
        vTaskDelay(pdMS_TO_TICKS(FRAME_MS)); /* This pause is also the strip's reset. */
    }
}
