/* What the adapters for FastLED and NeoPixelBus share. Those libraries show one strip at a time,
 * and a bus sends all of its strips at once. So each lane keeps a copy of its pixels, and the bus
 * sends when every lane has submitted. */
#ifndef LEDSIM_LANE_HPP
#define LEDSIM_LANE_HPP

#include "ledsim/bus.hpp"

#include <stdlib.h>

namespace ledsim
{

class Lane
{
  public:
    /* It does not touch the bus, which may be a global that has yet to be constructed. */
    Lane(Bus &bus, int pin) : bus_(bus), pin_(pin)
    {
    }
    Lane(const Lane &) = delete;
    Lane &operator=(const Lane &) = delete;
    ~Lane()
    {
        if (is_joined())
            bus_.detach(pin_);
        free(pixels_);
    }

    /* From now on the bus waits for this lane. It fails if another strip has the pin. */
    bool join()
    {
        if (!is_joined())
            has_joined_ = !bus_.note(bus_.has(pin_) ? LEDSIM_ERR_PIN : bus_.add_lane(pin_));
        return has_joined_;
    }

    /* Call it before new pixels replace some that may be unsent. Otherwise a program that leaves
     * out one of the bus's strips would show none. */
    void flushIfSubmitted()
    {
        if (is_joined() && bus_.submitted_ & mask())
            bus_.show();
    }

    /* Returns room for the strip's pixels, which are to be filled in and then submitted; or null
     * after an error. The lane is attached anew only if the strip's shape has changed. */
    void *pixelsFor(ledsim_strip_t strip, size_t bytes)
    {
        if (!join())
            return nullptr;
        const ledsim_strip_t &old = bus_.strips_[bus_.lane_of(pin_)];
        if (old.leds == strip.leds && old.format == strip.format && old.order == strip.order &&
            old.chipset == strip.chipset && old.pixels == pixels_ && pixels_)
            return pixels_;
        void *room = calloc(bytes, 1);
        strip.pixels = room;
        strip.timing = old.timing;
        if (bus_.note(room ? bus_.attach(pin_, strip) : LEDSIM_ERR_NO_MEMORY)) {
            free(room);
            return nullptr;
        }
        free(pixels_);
        return pixels_ = room;
    }

    void submit()
    {
        if (!is_joined())
            return;
        bus_.submitted_ |= mask();
        if (bus_.submitted_ == (1ULL << bus_.wiring.lanes) - 1)
            bus_.show();
    }

    /* Sends whatever has been submitted, without waiting for the other lanes. */
    void flush()
    {
        if (bus_.submitted_)
            bus_.show();
    }

    /* The part that Bus::setChipset() has given the lane since, or else `first`. */
    const ledsim_chipset_t &chipsetOr(const ledsim_chipset_t &first) const
    {
        const ledsim_chipset_t *now =
            is_joined() ? bus_.strips_[bus_.lane_of(pin_)].chipset : nullptr;
        return now ? *now : first;
    }

    void fail(ledsim_status_t status)
    {
        bus_.note(status);
    }

  private:
    bool is_joined() const
    {
        return has_joined_ && bus_.has(pin_);
    }

    uint32_t mask() const
    {
        return uint32_t{1} << bus_.lane_of(pin_);
    }

    Bus &bus_;
    int pin_;
    void *pixels_ = nullptr;
    bool has_joined_ = false;
};

} // namespace ledsim

#endif
