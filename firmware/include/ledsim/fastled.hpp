/* A FastLED controller on ledsim's driver.
 *
 *     ledsim::Bus bus(ledsim::i80(18));
 *     ledsim::FastLedStrip left(bus, 4, ledsim_chipset_ws2812b);
 *     ledsim::FastLedStrip right(bus, 5, ledsim_chipset_sk6812_rgbw);
 *
 *     FastLED.addLeds(&left, left_leds, 300);
 *     FastLED.addLeds(&right, right_leds, 144);
 *     FastLED.show();
 *
 * FastLED applies its brightness, correction and dithering, and the bus sends all of its strips in
 * one transfer. */
#ifndef LEDSIM_FASTLED_HPP
#define LEDSIM_FASTLED_HPP

#include "ledsim/lane.hpp"

#include <FastLED.h>
#include <string.h>

/* From this version FastLED has RGBW, and tells a controller when all have been shown. */
#define LEDSIM_FASTLED_HAS_RGBW (FASTLED_VERSION >= 3007008)

namespace ledsim
{

/* FastLED keeps every controller on a list for good, so this must never be destroyed before the
 * last show. The overrides are noexcept, since they are in some versions of FastLED. */
class FastLedStrip : public CPixelLEDController<RGB>
{
  public:
    /* `order` replaces the chipset's, as "BRG" or "GRBW" would, and must last. */
    FastLedStrip(Bus &bus, int pin, const ledsim_chipset_t &chipset, const char *order = nullptr)
        : lane_(bus, pin), chipset_(chipset), order_(order)
    {
    }

    /* The strip's length is not known yet. */
    void init() noexcept override
    {
        lane_.join();
    }

    void showPixels(PixelController<RGB> &pixels) noexcept override
    {
        lane_.flushIfSubmitted();
        ledsim_strip_t strip = {};
        strip.leds = static_cast<uint32_t>(pixels.size());
        strip.chipset = &lane_.chipsetOr(chipset_);
        strip.order = order_;
        if (strip.leds && !load_rgbw(pixels, strip)) {
            if (strip.chipset->bits_per_channel == 16)
                load_rgb16(pixels, strip);
            else
                load_rgb8(pixels, strip);
        }
        lane_.submit();
    }

#if LEDSIM_FASTLED_HAS_RGBW
    /* The bus has yet to send if one of its strips is disabled, or only this one was shown. */
    void endShowLeds(void *state) noexcept override
    {
        CPixelLEDController<RGB>::endShowLeds(state);
        lane_.flush();
    }
#endif

  private:
    void load_rgb8(PixelController<RGB> &pixels, ledsim_strip_t strip)
    {
        auto *out = static_cast<uint8_t *>(lane_.pixelsFor(strip, 3 * strip.leds));
        for (; out && pixels.has(1); pixels.advanceData(), pixels.stepDithering()) {
            *out++ = pixels.loadAndScale0();
            *out++ = pixels.loadAndScale1();
            *out++ = pixels.loadAndScale2();
        }
    }

    /* The scaling keeps all 16 bits, so a dim strip keeps its colours and needs no dithering. */
    static uint16_t widen(uint8_t value, uint8_t scale)
    {
        return static_cast<uint16_t>(value * 257U * scale / 255);
    }

    void load_rgb16(PixelController<RGB> &pixels, ledsim_strip_t strip)
    {
        strip.format = LEDSIM_RGB16;
        auto *out = static_cast<uint16_t *>(lane_.pixelsFor(strip, 6 * strip.leds));
        for (; out && pixels.has(1); pixels.advanceData()) {
            *out++ = widen(pixels.mData[0], pixels.getScale0());
            *out++ = widen(pixels.mData[1], pixels.getScale1());
            *out++ = widen(pixels.mData[2], pixels.getScale2());
        }
    }

#if LEDSIM_FASTLED_HAS_RGBW
    /* False if the strip has no white. It has if its order says so, or after setRgbw(). */
    bool load_rgbw(PixelController<RGB> &pixels, ledsim_strip_t strip)
    {
        const char *order = strip.order ? strip.order : strip.chipset->order;
        bool has_white = strpbrk(order, "Ww") != nullptr;
        Rgbw rgbw = getRgbw();
        if (!rgbw.active() && !has_white)
            return false;
        if (!rgbw.active())
            rgbw = RgbwDefault::value();
        if (!has_white && strlen(order) == 3)
            strip.order = with_white(order, static_cast<unsigned>(rgbw.w_placement));
        rgbw.w_placement = EOrderW::W3;
        strip.format = LEDSIM_RGBW8;
        auto *out = static_cast<uint8_t *>(lane_.pixelsFor(strip, 4 * strip.leds));
        for (; out && pixels.has(1); pixels.advanceData(), pixels.stepDithering(), out += 4)
            pixels.loadAndScaleRGBW(rgbw, &out[0], &out[1], &out[2], &out[3]);
        return true;
    }

    /* Each place has a text of its own, since a lane sees a new order by its address. */
    const char *with_white(const char *order, unsigned place)
    {
        char *text = orders_with_white_[place];
        for (unsigned at = 0; at < 4; at++)
            text[at] = at == place ? 'W' : *order++;
        return text;
    }

    char orders_with_white_[4][5] = {};
#else
    /* A white LED stays dark. */
    bool load_rgbw(PixelController<RGB> &, ledsim_strip_t)
    {
        return false;
    }
#endif

    Lane lane_;
    const ledsim_chipset_t &chipset_;
    const char *order_;
};

} // namespace ledsim

#endif
