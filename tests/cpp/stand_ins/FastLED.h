/* Stands in for FastLED: the interface that a controller sees, and the order in which it is called.
 * Its arithmetic is simpler, so that a test can tell each step's effect. */
#pragma once

#include <algorithm>
#include <stdint.h>
#include <vector>

#define FASTLED_VERSION 3010003

struct CRGB {
    uint8_t r, g, b;
};

enum EOrder {
    RGB
};
enum EOrderW {
    W0,
    W1,
    W2,
    W3
};

struct Rgbw {
    bool is_active;
    EOrderW w_placement;
    bool active() const
    {
        return is_active;
    }
};

struct RgbwDefault {
    static Rgbw value()
    {
        return {true, W3};
    }
};

template <EOrder> struct PixelController {
    const uint8_t *mData;
    int length, left;
    CRGB scale;
    bool dithers;
    uint8_t dither; /* adds 1 to every second LED */

    int size()
    {
        return length;
    }
    bool has(int count)
    {
        return left >= count;
    }
    void advanceData()
    {
        mData += 3;
        left--;
    }
    void stepDithering()
    {
        dither = dithers && !dither;
    }
    uint8_t getScale0()
    {
        return scale.r;
    }
    uint8_t getScale1()
    {
        return scale.g;
    }
    uint8_t getScale2()
    {
        return scale.b;
    }
    uint8_t loadAndScale0()
    {
        return uint8_t(mData[0] * scale.r / 255 + dither);
    }
    uint8_t loadAndScale1()
    {
        return uint8_t(mData[1] * scale.g / 255 + dither);
    }
    uint8_t loadAndScale2()
    {
        return uint8_t(mData[2] * scale.b / 255 + dither);
    }

    void loadAndScaleRGBW(Rgbw rgbw, uint8_t *b0, uint8_t *b1, uint8_t *b2, uint8_t *b3)
    {
        std::vector<uint8_t> bytes = {loadAndScale0(), loadAndScale1(), loadAndScale2()};
        uint8_t white = *std::min_element(bytes.begin(), bytes.end());
        for (uint8_t &byte : bytes)
            byte = uint8_t(byte - white);
        bytes.insert(bytes.begin() + rgbw.w_placement, white);
        *b0 = bytes[0], *b1 = bytes[1], *b2 = bytes[2], *b3 = bytes[3];
    }
};

template <EOrder ORDER> class CPixelLEDController
{
  public:
    virtual ~CPixelLEDController() = default;
    virtual void init() = 0;
    virtual void showPixels(PixelController<ORDER> &pixels) = 0;
    virtual void endShowLeds(void *)
    {
        ends++;
    }
    Rgbw getRgbw() const
    {
        return white_mode;
    }

    const CRGB *leds = nullptr;
    int count = 0, ends = 0;
    Rgbw white_mode = {false, W3};
    CRGB correction = {255, 255, 255};
    bool is_enabled = true, dithers = false;
};

struct CFastLED {
    std::vector<CPixelLEDController<RGB> *> controllers;

    void addLeds(CPixelLEDController<RGB> *controller, const CRGB *leds, int count)
    {
        controller->init();
        controller->leds = leds;
        controller->count = count;
        controllers.push_back(controller);
    }

    void show(uint8_t brightness = 255)
    {
        auto dim = [=](uint8_t level) { return uint8_t(level * brightness / 255); };
        for (auto *each : controllers) {
            CRGB scale = {dim(each->correction.r), dim(each->correction.g),
                          dim(each->correction.b)};
            PixelController<RGB> pixels = {&each->leds->r, each->count,   each->count,
                                           scale,          each->dithers, 0};
            if (each->is_enabled)
                each->showPixels(pixels);
        }
        for (auto *each : controllers) {
            if (each->is_enabled)
                each->endShowLeds(nullptr);
        }
    }
};
