// Moves a rainbow along one WS2812B strip, on any chip of the ESP32 family.
#include <ledsim.h>

const int DATA_PIN = 4;
const unsigned LED_COUNT = 60;
const unsigned BRIGHTNESS = 48; // of 255

uint8_t leds[LED_COUNT][3]; // red, green, blue
ledsim_esp_port_t bus;
ledsim_driver_t driver;

void check(ledsim_status_t status)
{
    while (status != LEDSIM_OK) {
        Serial.println(ledsim_status_text(status));
        delay(1000);
    }
}

// Rises for a third of the circle, falls for a third, and is dark for the rest.
uint8_t ramp(uint8_t hue)
{
    unsigned level = hue < 85 ? hue : hue < 170 ? 170 - hue : 0;
    return level * BRIGHTNESS / 85;
}

void setup()
{
    Serial.begin(115200);

    // For up to 16 strips, list more pins and use ledsim_esp_i80_init or ledsim_esp_parlio_init.
    ledsim_esp_config_t wiring = {};
    wiring.pins[0] = DATA_PIN;
    wiring.lanes = 1;
#if LEDSIM_ESP_HAS_RMT
    check(ledsim_esp_rmt_init(&bus, &wiring));
#else
    check(ledsim_esp_spi_init(&bus, &wiring));
#endif

    ledsim_config_t config = {};
    config.port = &bus.port;
    check(ledsim_begin(&driver, &config));

    ledsim_strip_t strip = {};
    strip.pixels = leds;
    strip.leds = LED_COUNT;
    strip.chipset = &ledsim_chipset_ws2812b;
    check(ledsim_attach(&driver, 0, &strip));
}

void loop()
{
    static uint8_t first_hue;
    for (unsigned led = 0; led < LED_COUNT; led++) {
        uint8_t hue = first_hue + led * 256 / LED_COUNT;
        leds[led][0] = ramp(hue + 85);
        leds[led][1] = ramp(hue);
        leds[led][2] = ramp(hue + 171);
    }
    first_hue++;
    check(ledsim_show(&driver));
    delay(20);
}
