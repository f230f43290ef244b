/* Stands in for NeoPixelBus: it makes every call of a method that the real class does. */
#pragma once

#include <algorithm>
#include <stdint.h>
#include <vector>

template <size_t LED_BYTES, size_t SETTINGS_BYTES, class Method> class NeoPixelBus
{
  public:
    NeoPixelBus(uint16_t leds, uint8_t pin) : method_(pin, leds, LED_BYTES, SETTINGS_BYTES)
    {
    }

    bool Begin()
    {
        method_.applySettings(typename Method::SettingsObject());
        return method_.Initialize() && !method_.SwapBuffers();
    }

    void Write(std::vector<uint8_t> wire_bytes)
    {
        wire_bytes.resize(method_.getDataSize());
        std::copy(wire_bytes.begin(), wire_bytes.end(), method_.getData());
        is_dirty_ = true;
    }

    void Show()
    {
        if (is_dirty_ || method_.AlwaysUpdate())
            method_.Update(true);
        is_dirty_ = false;
    }

    bool CanShow() const
    {
        return method_.IsReadyToUpdate();
    }

  private:
    Method method_;
    bool is_dirty_ = false;
};
