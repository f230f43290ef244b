#include "pins.h"

gpio_num_t ledsim_esp_lane_pin(const ledsim_esp_config_t *config, unsigned lane)
{
    if (lane >= config->lanes)
        return GPIO_NUM_NC;
    return config->pins[lane] == LEDSIM_ESP_GPIO0 ? GPIO_NUM_0 : (gpio_num_t)config->pins[lane];
}

gpio_num_t ledsim_esp_optional_pin(int field)
{
    if (field == LEDSIM_ESP_GPIO0)
        return GPIO_NUM_0;
    return field ? (gpio_num_t)field : GPIO_NUM_NC;
}

static bool is_free(gpio_num_t pin, uint64_t taken)
{
    if (pin == GPIO_NUM_NC)
        return true;
    /* The macro shifts by the pin, so the range comes first. */
    return pin >= 0 && pin < GPIO_NUM_MAX && GPIO_IS_VALID_OUTPUT_GPIO(pin) && !(taken >> pin & 1u);
}

bool ledsim_esp_pins_are_valid(const ledsim_esp_config_t *config)
{
    uint64_t lane_pins = 0;
    for (unsigned lane = 0; lane < config->lanes; lane++) {
        gpio_num_t pin = ledsim_esp_lane_pin(config, lane);
        if (!is_free(pin, lane_pins))
            return false;
        if (pin != GPIO_NUM_NC)
            lane_pins |= 1ull << pin;
    }
    const int optional[] = {config->spare_pin, config->clock_pin, config->hsync_pin,
                            config->vsync_pin, config->de_pin};
    for (size_t i = 0; i < sizeof optional / sizeof optional[0]; i++) {
        if (!is_free(ledsim_esp_optional_pin(optional[i]), lane_pins))
            return false;
    }
    return true;
}
