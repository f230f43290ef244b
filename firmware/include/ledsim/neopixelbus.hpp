/* A NeoPixelBus method on ledsim's driver.
 *
 *     ledsim::Bus bus(ledsim::i80(18));
 *     NeoPixelBus<NeoGrbFeature, ledsim::NeoMethod<bus, ledsim_chipset_ws2812b>> strip(300, 4);
 *
 * As with NeoPixelBus's own parallel methods, the bus sends once each of its strips has been shown.
 * The feature decides every byte on the wire, and the chipset only their timing and polarity. */
#ifndef LEDSIM_NEOPIXELBUS_HPP
#define LEDSIM_NEOPIXELBUS_HPP

#include "ledsim/lane.hpp"

#include <string.h>

namespace ledsim
{

template <Bus &BUS, const ledsim_chipset_t &CHIPSET> class NeoMethod
{
  public:
    struct SettingsObject {
    };

    NeoMethod(uint8_t pin, uint16_t leds, size_t led_bytes, size_t settings_bytes)
        : lane_(BUS, pin), led_bytes_(led_bytes), size_(leds * led_bytes + settings_bytes),
          data_(static_cast<uint8_t *>(calloc(size_ + 1, 1)))
    {
    }

    ~NeoMethod()
    {
        free(data_);
    }

    bool Initialize()
    {
        if (!data_) {
            lane_.fail(LEDSIM_ERR_NO_MEMORY);
            return false;
        }
        return lane_.join() && (!size_ || room());
    }

    void Update(bool /* the data is always kept */)
    {
        void *pixels = data_ && size_ ? room() : nullptr;
        if (pixels)
            memcpy(pixels, data_, size_);
        lane_.submit();
    }

    bool IsReadyToUpdate() const
    {
        return !BUS.busy();
    }

    /* The bus waits for every strip, even one that has not changed. */
    bool AlwaysUpdate()
    {
        return true;
    }

    bool SwapBuffers()
    {
        return false;
    }

    uint8_t *getData() const
    {
        return data_;
    }

    size_t getDataSize() const
    {
        return size_;
    }

    void applySettings(const SettingsObject &)
    {
    }

  private:
    /* The driver is given the bytes as LEDs of 3, 4 or 5 channels that are already in order. */
    void *room()
    {
        static const struct {
            size_t bytes;
            ledsim_pixel_format_t format;
            const char *order;
        } shapes[] = {
            {3, LEDSIM_RGB8, "RGB"}, {4, LEDSIM_RGBW8, "RGBW"}, {5, LEDSIM_RGBWW8, "RGBWW"}};
        chipset_ = lane_.chipsetOr(CHIPSET);
        chipset_.bits_per_channel = 8;
        chipset_.preamble = ledsim_preamble_t();
        for (const auto &shape : shapes) {
            if (led_bytes_ % shape.bytes || size_ % shape.bytes)
                continue;
            ledsim_strip_t strip = {};
            strip.leds = static_cast<uint32_t>(size_ / shape.bytes);
            strip.format = shape.format;
            strip.chipset = &chipset_;
            strip.order = shape.order;
            return lane_.pixelsFor(strip, size_);
        }
        lane_.fail(LEDSIM_ERR_ARGUMENT);
        return nullptr;
    }

    ledsim_chipset_t chipset_ = {};
    Lane lane_;
    size_t led_bytes_, size_;
    uint8_t *data_;
};

} // namespace ledsim

#endif
