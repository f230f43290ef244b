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
        : pin_(pin), lane_(BUS, pin), led_bytes_(led_bytes),
          size_(leds * led_bytes + settings_bytes),
          data_(static_cast<uint8_t *>(calloc(size_ ? size_ : 1, 1)))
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
        return lane_.join() && (!size_ || load());
    }

    void Update(bool /* the data is always kept */)
    {
        lane_.flushIfSubmitted();
        if (data_ && size_)
            load();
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
    /* The driver is given the bytes as LEDs of 3, 4 or 5 channels that are already in order. The
     * few that are left over go as a trailer. */
    bool load()
    {
        static const struct {
            ledsim_pixel_format_t format;
            const char *order;
        } shapes[] = {{LEDSIM_RGB8, "RGB"}, {LEDSIM_RGBW8, "RGBW"}, {LEDSIM_RGBWW8, "RGBWW"}};
        size_t channels = led_bytes_ % 5 == 0 ? 5 : led_bytes_ % 4 == 0 ? 4 : 3;
        size_t left_over = size_ % channels;
        size_t body = size_ - left_over;
        bool has_new_trailer = memcmp(trailer_.bytes, data_ + body, left_over) != 0;
        trailer_.length = static_cast<uint8_t>(left_over);
        memcpy(trailer_.bytes, data_ + body, left_over);

        chipset_ = lane_.chipsetOr(CHIPSET);
        strcpy(chipset_.order, shapes[channels - 3].order);
        chipset_.bits_per_channel = 8;
        chipset_.preamble = ledsim_preamble_t();
        chipset_.header = nullptr;
        chipset_.trailer = left_over ? &trailer_ : nullptr;

        ledsim_strip_t strip = {};
        strip.leds = static_cast<uint32_t>(size_ / channels);
        strip.format = shapes[channels - 3].format;
        strip.chipset = &chipset_;
        void *pixels = lane_.pixelsFor(strip, body);
        if (pixels)
            memcpy(pixels, data_, body);
        /* The driver may have encoded the old trailer once for all frames. */
        return pixels && !(has_new_trailer && BUS.setChipset(pin_, chipset_));
    }

    ledsim_chipset_t chipset_ = {};
    ledsim_framing_t trailer_ = {};
    int pin_;
    Lane lane_;
    size_t led_bytes_, size_;
    uint8_t *data_;
};

} // namespace ledsim

#endif
