/* The pins of a port's config. */
#ifndef LEDSIM_ESP_PINS_H
#define LEDSIM_ESP_PINS_H

#include "ledsim/esp.h"

#include "driver/gpio.h"

/* GPIO_NUM_NC for a lane that is not wired. */
gpio_num_t ledsim_esp_lane_pin(const ledsim_esp_config_t *config, unsigned lane);

/* GPIO_NUM_NC for an optional pin that is not used. */
gpio_num_t ledsim_esp_optional_pin(int field);

/* Whether each pin named is an output of this chip, and no lane's pin has a second use. */
bool ledsim_esp_pins_are_valid(const ledsim_esp_config_t *config);

#endif
