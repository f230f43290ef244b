#include "pads.h"
#include "pins.h"

#include "esp_rom_gpio.h"

static void for_each_lane(const ledsim_esp_bus_t *bus, esp_err_t (*call)(gpio_num_t pin))
{
    for (unsigned lane = 0; lane < bus->port->config.lanes; lane++) {
        gpio_num_t pin = ledsim_esp_lane_pin(&bus->port->config, lane);
        if (pin != GPIO_NUM_NC)
            call(pin);
    }
}

void ledsim_esp_keep_lanes_in_sleep(const ledsim_esp_bus_t *bus)
{
    for_each_lane(bus, gpio_sleep_sel_dis);
}

void ledsim_esp_rest_lanes(const ledsim_esp_bus_t *bus)
{
    for (unsigned lane = 0; lane < bus->plan.layout.width; lane++) {
        gpio_num_t pin = ledsim_esp_lane_pin(&bus->port->config, lane);
        if (pin != GPIO_NUM_NC) {
            gpio_set_level(pin, bus->plan.idle_high >> lane & 1u);
            gpio_set_direction(pin, GPIO_MODE_OUTPUT);
            /* A UART may have its pin past the GPIO matrix, and not every version takes it back. */
            esp_rom_gpio_pad_select_gpio((uint32_t)pin);
        }
    }
    ledsim_esp_keep_lanes_in_sleep(bus);
}

void ledsim_esp_hold_lanes(const ledsim_esp_bus_t *bus)
{
#if LEDSIM_IDF_PULSES_PINS
    ledsim_esp_rest_lanes(bus);
    for_each_lane(bus, gpio_hold_en);
#endif
    (void)bus;
}

void ledsim_esp_release_lanes(const ledsim_esp_bus_t *bus)
{
#if LEDSIM_IDF_PULSES_PINS
    for_each_lane(bus, gpio_hold_dis);
#endif
    (void)bus;
}
