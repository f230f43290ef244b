/* What can garble the frames of a plan that the hardware accepts: a gap between transfers that the
 * strips take for a latch, and PSRAM that cannot keep up. */
#ifndef LEDSIM_ESP_HAZARDS_H
#define LEDSIM_ESP_HAZARDS_H

#include "bus.h"

/* The function of ledsim_port_ops_t that has this name. */
bool ledsim_esp_doubts(const ledsim_port_t *base, const ledsim_plan_t *plan, unsigned buffer_count);

/* Logs each hazard of a bus that has just been opened. */
void ledsim_esp_warn_of_hazards(const ledsim_esp_bus_t *bus);

/* Whether so many buffers fit in internal RAM and leave enough, once `freed_bytes` come back. */
bool ledsim_esp_fits_internal_ram(size_t buffer_bytes, unsigned count, size_t freed_bytes);

#endif
