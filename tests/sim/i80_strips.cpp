// Eight strips on the I80 bus, written as an ESP-IDF user's C++ would be. Lane n is all 0x11 * n.
#include <chrono>
#include <thread>

#include "driver/gpio.h"
#include "esp_lcd_panel_io.h"
#include "esp_lcd_panel_vendor.h"
#include "freertos/FreeRTOS.h"
#include "freertos/event_groups.h"
#include "freertos/task.h"

namespace
{

constexpr int lanes = 8, leds = 4, slots_a_bit = 3, first_pin = 4, spare_pin = 18;
constexpr EventBits_t sent_bit = BIT0;

EXT_RAM_BSS_ATTR uint8_t slots[leds * 24][slots_a_bit];
EventGroupHandle_t events;

bool IRAM_ATTR on_sent(esp_lcd_panel_io_handle_t, esp_lcd_panel_io_event_data_t *, void *)
{
    BaseType_t woken = pdFALSE;
    xEventGroupSetBitsFromISR(events, sent_bit, &woken);
    return woken == pdTRUE;
}

esp_lcd_panel_io_handle_t open_bus()
{
    esp_lcd_i80_bus_config_t wiring = {.dc_gpio_num = spare_pin,
                                       .wr_gpio_num = spare_pin,
                                       .clk_src = LCD_CLK_SRC_DEFAULT,
                                       .bus_width = lanes,
                                       .max_transfer_bytes = sizeof slots};
    for (int lane = 0; lane < lanes; lane++)
        wiring.data_gpio_nums[lane] = first_pin + lane;
    esp_lcd_panel_io_i80_config_t device = {.cs_gpio_num = GPIO_NUM_NC,
                                            .pclk_hz = 2500000,
                                            .trans_queue_depth = 2,
                                            .on_color_trans_done = on_sent,
                                            .lcd_cmd_bits = 8,
                                            .lcd_param_bits = 8};
    esp_lcd_i80_bus_handle_t bus;
    esp_lcd_panel_io_handle_t io;
    ESP_ERROR_CHECK(esp_lcd_new_i80_bus(&wiring, &bus));
    ESP_ERROR_CHECK(esp_lcd_new_panel_io_i80(bus, &device, &io));
    ESP_ERROR_CHECK(gpio_set_drive_capability(GPIO_NUM_4, GPIO_DRIVE_CAP_3));
    return io;
}

void encode()
{
    for (int bit = 0; bit < leds * 24; bit++) {
        slots[bit][0] = 0xff;
        for (int lane = 0; lane < lanes; lane++)
            slots[bit][1] |= (0x11 * lane >> (7 - bit % 8) & 1) << lane;
    }
}

// Three frames, with two ways of waiting for each and for the latch after it.
void show(void *)
{
    using namespace std::chrono;
    esp_lcd_panel_io_handle_t io = open_bus();
    encode();
    esp_lcd_panel_io_tx_color(io, -1, slots, sizeof slots);
    xEventGroupWaitBits(events, sent_bit, pdTRUE, pdTRUE, portMAX_DELAY);
    std::this_thread::sleep_for(microseconds(300));

    esp_lcd_panel_io_tx_color(io, -1, slots, sizeof slots);
    esp_lcd_panel_io_tx_param(io, -1, nullptr, 0);
    for (auto end = steady_clock::now() + microseconds(300); steady_clock::now() < end;)
        continue;

    esp_lcd_panel_io_tx_color(io, -1, slots, sizeof slots);
    vTaskDelete(nullptr);
}

} // namespace

extern "C" void app_main()
{
    events = xEventGroupCreate();
    xTaskCreatePinnedToCore(show, "leds", 4096, nullptr, 5, nullptr, APP_CPU_NUM);
}
