/* A port and its driver as one C++ object, whose strips are known by their pins.
 *
 *     ledsim::Bus bus(ledsim::i80(18));
 *     bus.attach(4, leds, 300, ledsim_chipset_ws2812b);
 *     bus.show();
 *
 * It needs C++11, and no exceptions. Its constructor touches no hardware, so it may be a global. */
#ifndef LEDSIM_BUS_HPP
#define LEDSIM_BUS_HPP

#include "esp_log.h"
#include "ledsim/esp.h"

namespace ledsim
{

/* What a bus runs on. Firmware links only the ports that it names. */
struct Peripheral {
    ledsim_status_t (*init)(ledsim_esp_port_t *, const ledsim_esp_config_t *);
    int spare_pin, unit;
};

/* The spare pin takes the signals that the LEDs do not need. Wire it to nothing. */
inline Peripheral i80(int spare_pin)
{
    return {ledsim_esp_i80_init, LEDSIM_ESP_OPTIONAL_PIN(spare_pin), 0};
}

inline Peripheral rgb()
{
    return {ledsim_esp_rgb_init, 0, 0};
}

inline Peripheral parlio()
{
    return {ledsim_esp_parlio_init, 0, 0};
}

inline Peripheral rmt()
{
    return {ledsim_esp_rmt_init, 0, 0};
}

inline Peripheral spi(int host = 0)
{
    return {ledsim_esp_spi_init, 0, host};
}

inline Peripheral uart(int number)
{
    return {ledsim_esp_uart_init, 0, number};
}

/* Keep it in internal RAM, and call it from one task at a time. */
class Bus
{
  public:
    explicit Bus(Peripheral peripheral) : peripheral_(peripheral)
    {
        wiring.spare_pin = peripheral.spare_pin;
        wiring.unit = peripheral.unit;
        config.options = ledsim_esp_options();
    }
    Bus(const Bus &) = delete;
    Bus &operator=(const Bus &) = delete;
    ~Bus()
    {
        end();
    }

    /* Set these before the first attach. The bus fills in the pins, the lanes and the port. */
    ledsim_esp_config_t wiring = {};
    ledsim_config_t config = {};

    /* Puts a strip on a pin, in place of any that was there, and changes nothing when it fails. The
     * pixels stay the caller's. For a new pin, the peripheral is released and claimed again. */
    ledsim_status_t attach(int pin, const ledsim_strip_t &strip)
    {
        bool is_new = !has(pin);
        ledsim_status_t status = is_new ? add_lane(pin) : set_up();
        if (!status)
            status = ledsim_attach(&driver_, lane_of(pin), &strip);
        if (!status)
            strips_[lane_of(pin)] = strip;
        else if (is_new && has(pin))
            detach(pin);
        return note(status);
    }

    ledsim_status_t attach(int pin, const void *pixels, uint32_t leds,
                           const ledsim_chipset_t &chipset,
                           ledsim_pixel_format_t format = LEDSIM_RGB8)
    {
        ledsim_strip_t strip = {};
        strip.pixels = pixels;
        strip.leds = leds;
        strip.format = format;
        strip.chipset = &chipset;
        return attach(pin, strip);
    }

    /* The pixels are never read again, even after an error. */
    ledsim_status_t detach(int pin)
    {
        if (!has(pin))
            return note(LEDSIM_ERR_PIN);
        unsigned lane = lane_of(pin);
        for (wiring.lanes--; lane < wiring.lanes; lane++) {
            wiring.pins[lane] = wiring.pins[lane + 1];
            strips_[lane] = strips_[lane + 1];
        }
        submitted_ = 0;
        return end();
    }

    bool has(int pin) const
    {
        return lane_of(pin) < wiring.lanes;
    }

    /* These two take effect at the next frame, and change nothing when they fail. */
    ledsim_status_t setChipset(int pin, const ledsim_chipset_t &chipset)
    {
        return change(pin, &ledsim_strip_t::chipset, &chipset);
    }

    ledsim_status_t setTiming(int pin, ledsim_timing_t timing)
    {
        return change(pin, &ledsim_strip_t::timing, timing);
    }

    /* FastLED's three times: a 0 is high for t1, a 1 for t1 + t2, and t3 ends the bit. */
    ledsim_status_t setTiming(int pin, uint16_t t1_ns, uint16_t t2_ns, uint16_t t3_ns)
    {
        return setTiming(pin, ledsim_timing_t{LEDSIM_TIMING_CUSTOM, {t1_ns, t2_ns, t3_ns}});
    }

    void setBrightness(uint8_t brightness)
    {
        brightness_ = brightness;
    }

    /* Plans, and claims the peripheral and buffers. Optional: show() does it when needed. */
    ledsim_status_t begin()
    {
        ledsim_status_t status = set_up();
        return note(status ? status : ledsim_prepare(&driver_));
    }

    /* Starts a frame on all lanes, and returns. The pixels may be changed at once. */
    ledsim_status_t show()
    {
        submitted_ = 0;
        ledsim_status_t status = begin();
        if (status)
            return status;
        ledsim_set_brightness(&driver_, brightness_);
        return note(ledsim_show(&driver_));
    }

    bool busy()
    {
        return is_begun_ && ledsim_busy(&driver_);
    }

    /* After LEDSIM_ERR_TIMEOUT the frame is still being sent. */
    ledsim_status_t wait(uint32_t timeout_us = 10000000)
    {
        return is_begun_ ? ledsim_wait(&driver_, timeout_us) : LEDSIM_OK;
    }

    /* Lets the last frame finish, and releases the peripheral. The strips stay attached. */
    ledsim_status_t end()
    {
        ledsim_status_t status = is_begun_ ? ledsim_end(&driver_) : LEDSIM_OK;
        is_begun_ = busy();
        is_set_up_ = false;
        return note(status);
    }

    /* The latest failure, for callers whose library drops it. Each new one is also logged. */
    ledsim_status_t lastError() const
    {
        return last_error_;
    }

    /* For the C calls, such as ledsim_counters(). */
    const ledsim_driver_t *driver() const
    {
        return &driver_;
    }

    const ledsim_esp_port_t *port() const
    {
        return &port_;
    }

  private:
    friend class Lane;

    unsigned lane_of(int pin) const
    {
        unsigned lane = 0;
        while (lane < wiring.lanes && wiring.pins[lane] != pin)
            lane++;
        return lane;
    }

    template <class T> ledsim_status_t change(int pin, T ledsim_strip_t::*member, T value)
    {
        if (!has(pin))
            return note(LEDSIM_ERR_PIN);
        ledsim_strip_t strip = strips_[lane_of(pin)];
        strip.*member = value;
        if (strip.pixels)
            return attach(pin, strip);
        /* An adapter's strip has no length until its first show. */
        strips_[lane_of(pin)] = strip;
        return LEDSIM_OK;
    }

    /* Gives a new pin a lane, which is idle until a strip is attached. */
    ledsim_status_t add_lane(int pin)
    {
        if (wiring.lanes == LEDSIM_MAX_LANES)
            return LEDSIM_ERR_LANE;
        strips_[wiring.lanes] = ledsim_strip_t();
        wiring.pins[wiring.lanes++] = pin;
        is_set_up_ = false;
        ledsim_status_t status = set_up();
        if (status)
            wiring.lanes--;
        return status;
    }

    /* Tells the port and the driver of the lanes and strips. That claims no hardware. */
    ledsim_status_t set_up()
    {
        if (is_set_up_)
            return LEDSIM_OK;
        ledsim_status_t status = end();
        if (is_begun_)
            return status;
        config.port = &port_.port;
        status = peripheral_.init(&port_, &wiring);
        if (!status)
            status = ledsim_begin(&driver_, &config);
        is_begun_ = !status;
        for (unsigned lane = 0; !status && lane < wiring.lanes; lane++) {
            if (strips_[lane].pixels)
                status = ledsim_attach(&driver_, lane, &strips_[lane]);
        }
        is_set_up_ = !status;
        return status;
    }

    ledsim_status_t note(ledsim_status_t status)
    {
        if (status && status != last_error_) {
            last_error_ = status;
            ESP_LOGE("ledsim", "%s", ledsim_status_text(status));
        }
        return status;
    }

    Peripheral peripheral_;
    ledsim_esp_port_t port_ = {};
    ledsim_driver_t driver_ = {};
    ledsim_strip_t strips_[LEDSIM_MAX_LANES] = {};
    ledsim_status_t last_error_ = LEDSIM_OK;
    uint32_t submitted_ = 0; /* a bit for each Lane whose pixels wait to be sent */
    uint8_t brightness_ = 255;
    bool is_begun_ = false;  /* the driver, which cannot end while a frame is stuck */
    bool is_set_up_ = false; /* it has the present lanes and strips */
};

} // namespace ledsim

#endif
