/* Sixteen strips on an ESP32-S3's I80 bus: WS2812 on lanes 0 to 7, and WS2816 on 8 to 15. One more
 * WS2812 strip is on RMT, and streams at the same time. It shows a moving gradient and the
 * bit-stress pattern in turn. After each round, lane 7 changes between the timings of two parts
 * that take the same data. */
#include "ledsim/esp.h"

#include "esp_log.h"
#include "freertos/FreeRTOS.h"
#include "freertos/task.h"

#include <string.h>

enum {
    I80_LANES = 16,
    STRIPS = I80_LANES + 1,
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
static const ledsim_esp_config_t i80_wiring = {
    .pins = {1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17},
    .lanes = I80_LANES,
    .spare_pin = 18,
    .interrupt_core = LEDSIM_ESP_CORE_1,
};
static const ledsim_esp_config_t rmt_wiring = {
    .pins = {21},
    .lanes = 1,
    .interrupt_core = LEDSIM_ESP_CORE_1,
};

/* Each peripheral has a port and a driver of its own. */
typedef struct {
    ledsim_esp_port_t port;
    ledsim_driver_t driver;
} bus_t;

static bus_t i80;
static bus_t rmt;
static uint8_t pixels[STRIPS][LEDS][3];

static bool succeeded(const char *step, ledsim_status_t status)
{
    if (status)
        ESP_LOGE(tag, "%s: %s", step, ledsim_status_text(status));
    return status == LEDSIM_OK;
}

static ledsim_status_t attach_strips(bus_t *bus, unsigned first_strip, unsigned lanes)
{
    ledsim_config_t config = {.port = &bus->port.port, .options = ledsim_esp_options()};
    ledsim_status_t status = ledsim_begin(&bus->driver, &config);
    for (unsigned lane = 0; !status && lane < lanes; lane++) {
        ledsim_strip_t strip = {
            .pixels = pixels[first_strip + lane],
            .leds = LEDS,
            .chipset = lane < FIRST_WS2816_LANE ? &ledsim_chipset_ws2812b : &ledsim_chipset_ws2816,
        };
        status = ledsim_attach(&bus->driver, lane, &strip);
    }
    return status ? status : ledsim_prepare(&bus->driver);
}

static bool set_up(void)
{
    return succeeded("I80's wiring", ledsim_esp_i80_init(&i80.port, &i80_wiring)) &&
           succeeded("I80's strips", attach_strips(&i80, 0, I80_LANES)) &&
           succeeded("RMT's wiring", ledsim_esp_rmt_init(&rmt.port, &rmt_wiring)) &&
           succeeded("RMT's strip", attach_strips(&rmt, I80_LANES, 1));
}

static void draw_gradient(unsigned step)
{
    for (unsigned lane = 0; lane < STRIPS; lane++) {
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
    for (unsigned lane = 0; lane < STRIPS; lane++)
        memset(pixels[lane], lane % 2 ? 0xaa : 0x55, sizeof pixels[lane]);
}

/* After a failed frame the driver is ready for the next, so the demo carries on. */
static void show(void)
{
    succeeded("show on I80", ledsim_show(&i80.driver));
    succeeded("show on RMT", ledsim_show(&rmt.driver));
    vTaskDelay(pdMS_TO_TICKS(FRAME_PERIOD_MS));
}

void app_main(void);

void app_main(void)
{
    if (!set_up())
        return;
    ESP_LOGI(tag, "a frame takes %u us", (unsigned)ledsim_current_plan(&i80.driver)->frame_us);
    for (unsigned round = 0;; round++) {
        for (unsigned frame = 0; frame < GRADIENT_FRAMES; frame++) {
            draw_gradient(round * GRADIENT_FRAMES + frame);
            show();
        }
        draw_stress();
        show();
        const ledsim_chipset_t *next = switched_parts[(round + 1) % 2];
        succeeded("switch", ledsim_set_chipset(&i80.driver, SWITCHED_LANE, next));
    }
}
