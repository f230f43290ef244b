/* Firmware that uses the C++ headers. test_adapters.py names a scene, and checks its waveform. */
#include "NeoPixelBus.h"
#include "esp_err.h"
#include "espsim/espsim.h"
#include "ledsim/fastled.hpp"
#include "ledsim/neopixelbus.hpp"

#include <memory>

#define REQUIRE(condition) ESP_ERROR_CHECK((condition) ? ESP_OK : ESP_FAIL)

using ledsim::Bus;
using ledsim::FastLedStrip;

namespace
{

const ledsim_chipset_t &ws2812b = ledsim_chipset_ws2812b;

void plain_bus()
{
    uint8_t first[] = {1, 2, 3};
    const uint8_t second[] = {4, 5, 6, 7};
    Bus bus(ledsim::i80(18));
    REQUIRE(!bus.attach(5, second, 1, ledsim_chipset_sk6812_rgbw, LEDSIM_RGBW8));
    REQUIRE(!bus.begin() && !bus.busy() && !bus.show() && bus.busy());
    REQUIRE(bus.wait(1) == LEDSIM_ERR_TIMEOUT && !bus.wait() && !bus.busy());
    REQUIRE(!bus.attach(4, first, 1, ledsim_chipset_ws2811) && !bus.setChipset(4, ws2812b));
    REQUIRE(!bus.show());
    first[0] = 255;
    bus.setBrightness(128);
    REQUIRE(!bus.detach(5) && !bus.show() && !bus.end());
    bus.setBrightness(255);
    REQUIRE(!bus.show() && !bus.lastError());
}

void refusals()
{
    const uint8_t pixel[] = {1, 2, 3};
    Bus bus(ledsim::spi());
    REQUIRE(bus.attach(99, pixel, 1, ws2812b) == LEDSIM_ERR_PIN && !bus.has(99));
    REQUIRE(bus.attach(5, pixel, 0, ws2812b) == LEDSIM_ERR_ARGUMENT && !bus.has(5));
    REQUIRE(!bus.attach(4, pixel, 1, ws2812b));
    REQUIRE(bus.attach(5, pixel, 1, ws2812b) == LEDSIM_ERR_LANE);
    REQUIRE(bus.attach(4, nullptr, 1, ws2812b) == LEDSIM_ERR_ARGUMENT);
    REQUIRE(bus.setChipset(5, ws2812b) == LEDSIM_ERR_PIN && bus.detach(5) == LEDSIM_ERR_PIN);
    FastLedStrip rival(bus, 4, ws2812b);
    CFastLED fastled;
    const CRGB white = {255, 255, 255};
    fastled.addLeds(&rival, &white, 1);
    fastled.show();
    REQUIRE(bus.lastError() == LEDSIM_ERR_PIN && !bus.show());

    Bus wide(ledsim::i80(21));
    for (int pin = 1; pin <= LEDSIM_MAX_LANES; pin++)
        REQUIRE(!wide.attach(pin, pixel, 1, ws2812b));
    REQUIRE(wide.attach(17, pixel, 1, ws2812b) == LEDSIM_ERR_LANE);
}

/* A frame that cannot be stopped keeps the driver, which must not read the strip that has gone. */
void stuck_frame()
{
    const uint8_t pixel[] = {1, 2, 3};
    std::unique_ptr<uint8_t[]> gone(new uint8_t[3]{4, 5, 6});
    Bus bus(ledsim::i80(18));
    bus.config.timeout_us = 1000;
    REQUIRE(!bus.attach(5, gone.get(), 1, ws2812b) && !bus.attach(4, pixel, 1, ws2812b));
    espsim_inject(ESPSIM_INJECT_HANG, 0, 10 * WAVE_MS);
    REQUIRE(!bus.show() && bus.detach(5) == LEDSIM_ERR_TIMEOUT);
    gone.reset();
    REQUIRE(bus.show() == LEDSIM_ERR_TIMEOUT && !bus.wait() && !bus.show());
}

void sixteen_strips()
{
    static CRGB leds[16][5];
    Bus bus(ledsim::i80(18));
    CFastLED fastled;
    std::vector<std::unique_ptr<FastLedStrip>> strips;
    for (uint8_t lane = 0; lane < 16; lane++) {
        strips.emplace_back(
            new FastLedStrip(bus, 1 + lane, lane % 2 ? ledsim_chipset_ws2816 : ws2812b));
        fastled.addLeds(strips.back().get(), leds[lane], 5 - lane % 3);
    }
    for (uint8_t frame = 0; frame < 2; frame++) {
        for (uint8_t i = 0; i < 16 * 5; i++)
            leds[i / 5][i % 5] = {frame, uint8_t(i / 5), uint8_t(i % 5)};
        fastled.show();
    }
    REQUIRE(ledsim_counters(bus.driver()).frames_started == 2 && strips[0]->ends == 2);
}

void adjustments()
{
    const CRGB leds[] = {{200, 100, 50}, {200, 100, 50}};
    Bus bus(ledsim::rmt());
    FastLedStrip plain(bus, 4, ws2812b, "BRG");
    FastLedStrip deep(bus, 5, ledsim_chipset_ws2816);
    FastLedStrip white(bus, 6, ledsim_chipset_sk6812_rgbw);
    FastLedStrip white_first(bus, 7, ledsim_chipset_sk6812);
    plain.dithers = true;
    plain.correction = deep.correction = {255, 255, 0};
    white_first.white_mode = {true, W0};
    CFastLED fastled;
    for (FastLedStrip *strip : {&plain, &deep, &white, &white_first})
        fastled.addLeds(strip, leds, strip == &plain ? 2 : 1);
    fastled.show(51);
}

void changes()
{
    CRGB leds[] = {{1, 2, 3}, {4, 5, 6}};
    Bus bus(ledsim::rmt());
    FastLedStrip growing(bus, 4, ledsim_chipset_ws2811);
    FastLedStrip disabled(bus, 5, ws2812b);
    CFastLED fastled;
    fastled.addLeds(&growing, leds, 1);
    fastled.addLeds(&disabled, leds, 1);
    REQUIRE(!bus.setChipset(4, ws2812b) && !bus.setTiming(4, 500, 400, 450));
    fastled.show();
    leds[0].r = 9;
    growing.count = 2;
    disabled.is_enabled = false;
    fastled.show();
    REQUIRE(ledsim_counters(bus.driver()).frames_started == 2);
}

template <Bus &BUS> void show_one_strip()
{
    NeoPixelBus<3, 0, ledsim::NeoMethod<BUS, ledsim_chipset_ws2812b>> strip(1, 4);
    REQUIRE(strip.Begin());
    strip.Write({2, 1, 3});
    strip.Show();
}

Bus rmt_bus(ledsim::rmt());
Bus rgb_bus(ledsim::rgb());
Bus parlio_bus(ledsim::parlio());
Bus spi_bus(ledsim::spi());
Bus uart_bus(ledsim::uart(1));

void neopixelbus()
{
    NeoPixelBus<3, 0, ledsim::NeoMethod<rmt_bus, ledsim_chipset_ws2812b>> plain(1, 4);
    NeoPixelBus<6, 0, ledsim::NeoMethod<rmt_bus, ledsim_chipset_ws2816>> deep(1, 5);
    NeoPixelBus<4, 8, ledsim::NeoMethod<rmt_bus, ledsim_chipset_tm1814>> headed(1, 6);
    REQUIRE(plain.Begin() && deep.Begin() && headed.Begin());
    plain.Write({2, 1, 3});
    deep.Write({3, 4, 1, 2, 5, 6});
    headed.Write({1, 1, 1, 1, 0xfe, 0xfe, 0xfe, 0xfe, 4, 1, 2, 3});
    plain.Show();
    plain.Write({8, 7, 9});
    deep.Show();
    REQUIRE(plain.CanShow());
    headed.Show();
    REQUIRE(!plain.CanShow());
    /* The second of these finds the first unsent, and sends it. */
    plain.Show();
    plain.Show();
}

void trailer()
{
    NeoPixelBus<3, 2, ledsim::NeoMethod<spi_bus, ledsim_chipset_sm16803>> strip(1, 4);
    REQUIRE(strip.Begin());
    for (uint8_t frame = 0; frame < 3; frame++) {
        strip.Write({1, 2, 3, 4, frame});
        strip.Show();
    }
}

const struct {
    const char *name;
    void (*play)();
} scenes[] = {
    {"plain_bus", plain_bus},         {"refusals", refusals},
    {"stuck_frame", stuck_frame},     {"sixteen_strips", sixteen_strips},
    {"adjustments", adjustments},     {"changes", changes},
    {"neopixelbus", neopixelbus},     {"trailer", trailer},
    {"rgb", show_one_strip<rgb_bus>}, {"parlio", show_one_strip<parlio_bus>},
    {"spi", show_one_strip<spi_bus>}, {"uart", show_one_strip<uart_bus>},
};

} // namespace

extern "C" void app_main()
{
    for (const auto &scene : scenes) {
        if (!strcmp(scene.name, getenv("SCENE")))
            scene.play();
    }
}
