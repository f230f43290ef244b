/* Keeps the lanes' pads at their idle levels while no peripheral drives them. */
#ifndef LEDSIM_ESP_PADS_H
#define LEDSIM_ESP_PADS_H

#include "bus.h"

/* Light sleep would let the pins float between frames. */
void ledsim_esp_keep_lanes_in_sleep(const ledsim_esp_bus_t *bus);

/* Drives the bus's lanes to their idle levels as plain outputs. Some drivers let their pins float
 * when they are deleted, and a floating data line lights LEDs at random. */
void ledsim_esp_rest_lanes(const ledsim_esp_bus_t *bus);

/* Between these calls the lanes' pads stay at their idle levels, on the versions of ESP-IDF whose
 * drivers would put a pulse on them. On the others, the calls do nothing. */
void ledsim_esp_hold_lanes(const ledsim_esp_bus_t *bus);
void ledsim_esp_release_lanes(const ledsim_esp_bus_t *bus);

#endif
