/* Sixteen strips on an ESP32-S3's I80 bus: WS2812 on lanes 0 to 7, and WS2816 on 8 to 15. It shows
 * a moving gradient and the bit-stress pattern in turn. After each round, lane 7 changes between
 * the timings of two parts that take the same data. */
#include "ledsim/esp.h"

#include "esp_log.h"
#include "freertos/FreeRTOS.h"
#include "freertos/task.h"

#include <string.h>

enum {
    LANES = 16,
    FIRST_WS2816_LANE = 8,
    SWITCHED_LANE = 7,
    LEDS = 300,
    GRADIENT_FRAMES = 3,
    FRAME_PERIOD_MS = 250,
};

static const char tag[] = "demo";
static const ledsim_chipset_t *const switched_parts[] = {&ledsim_chipset_ws2812b,
                                                         &ledsim_chipset_sk6812_early};

/* These avoid the strapping, USB, console, flash and octal PSRAM pins. */
static const ledsim_esp_config_t wiring = {
    .pins = {1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17},
    .lanes = LANES,
    .spare_pin = 18,
    .interrupt_core = LEDSIM_ESP_CORE_1,
};

static ledsim_esp_port_t bus;
static ledsim_driver_t driver;
static uint8_t pixels[LANES][LEDS][3];

static bool succeeded(const char *step, ledsim_status_t status)
{
    if (status)
        ESP_LOGE(tag, "%s: %s", step, ledsim_status_text(status));
    return status == LEDSIM_OK;
}

static ledsim_status_t set_up(void)
{
    ledsim_status_t status = ledsim_esp_i80_init(&bus, &wiring);
    ledsim_config_t config = {.port = &bus.port, .options = ledsim_esp_options()};
    if (!status)
        status = ledsim_begin(&driver, &config);
    for (unsigned lane = 0; !status && lane < LANES; lane++) {
        ledsim_strip_t strip = {
            .pixels = pixels[lane],
            .leds = LEDS,
            .chipset = lane < FIRST_WS2816_LANE ? &ledsim_chipset_ws2812b : &ledsim_chipset_ws2816,
        };
        status = ledsim_attach(&driver, lane, &strip);
    }
    return status ? status : ledsim_prepare(&driver);
}

static void draw_gradient(unsigned step)
{
    for (unsigned lane = 0; lane < LANES; lane++) {
        for (unsigned led = 0; led < LEDS; led++) {
            uint8_t along = (uint8_t)(led * 256 / LEDS + step * 16);
            pixels[lane][led][0] = along;
            pixels[lane][led][1] = (uint8_t)(lane * 16);
            pixels[lane][led][2] = (uint8_t)~along;
        }
    }
}

/* Every bit differs from the last on its lane, and from the same bit on the lanes beside it. */
static void draw_stress(void)
{
    for (unsigned lane = 0; lane < LANES; lane++)
        memset(pixels[lane], lane % 2 ? 0xaa : 0x55, sizeof pixels[lane]);
}

/* After a failed frame the driver is ready for the next, so the demo carries on. */
static void show(void)
{
    succeeded("show", ledsim_show(&driver));
    vTaskDelay(pdMS_TO_TICKS(FRAME_PERIOD_MS));
}

void app_main(void);

void app_main(void)
{
    if (!succeeded("set-up", set_up()))
        return;
    ESP_LOGI(tag, "a frame takes %u us", (unsigned)ledsim_current_plan(&driver)->frame_us);
    for (unsigned round = 0;; round++) {
        for (unsigned frame = 0; frame < GRADIENT_FRAMES; frame++) {
            draw_gradient(round * GRADIENT_FRAMES + frame);
            show();
        }
        draw_stress();
        show();
        const ledsim_chipset_t *next = switched_parts[(round + 1) % 2];
        succeeded("switch", ledsim_set_chipset(&driver, SWITCHED_LANE, next));
    }
}
