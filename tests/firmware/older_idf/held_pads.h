/* The simulator does not hold pads, so each file is compiled with these calls in place of
 * ESP-IDF's, and the test records them. */
#ifndef HELD_PADS_H
#define HELD_PADS_H

#include "driver/gpio.h"

#define gpio_hold_en test_hold_pad
#define gpio_hold_dis test_release_pad
esp_err_t test_hold_pad(gpio_num_t pin);
esp_err_t test_release_pad(gpio_num_t pin);

#endif
