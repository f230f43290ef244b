/* A frame's life on any port: the power lock, the end of the transfer, and waiting for it. */
#ifndef LEDSIM_ESP_FRAME_H
#define LEDSIM_ESP_FRAME_H

#include "bus.h"

/* The functions of ledsim_port_ops_t that have these names. */
ledsim_status_t ledsim_esp_start(ledsim_port_t *base, const ledsim_plan_t *plan, uint8_t *buffer);
ledsim_status_t ledsim_esp_wait(ledsim_port_t *base, uint32_t timeout_us);
void ledsim_esp_abort(ledsim_port_t *base);
void ledsim_esp_pause(ledsim_port_t *base, uint32_t time_us);

/* For backends whose driver may call a frame done too soon: notes that one begins now, and tells
 * whether it has since had the time to go out, or waits for that. */
void ledsim_esp_frame_begins(ledsim_esp_bus_t *bus);
bool ledsim_esp_frame_is_due(const ledsim_esp_bus_t *bus);
void ledsim_esp_pause_until_due(ledsim_esp_bus_t *bus);

/* Tells the user that a frame went out whole. Safe in an interrupt. */
void ledsim_esp_frame_sent(ledsim_esp_bus_t *bus);

/* The same, and gives `done`. Returns whether that woke a task that should run now. */
bool ledsim_esp_frame_sent_from_isr(ledsim_esp_bus_t *bus);

/* A collect for backends that call the above. */
ledsim_status_t ledsim_esp_take_done(ledsim_esp_bus_t *bus, TickType_t ticks);

#endif
