/* Sending a frame on any port: the power lock, the end of the transfer, and waiting for it. */
#ifndef LEDSIM_ESP_FRAME_H
#define LEDSIM_ESP_FRAME_H

#include "bus.h"

/* The functions of ledsim_port_ops_t that have these names. */
void ledsim_esp_flush(ledsim_port_t *base, uint8_t *buffer);
ledsim_status_t ledsim_esp_start(ledsim_port_t *base, const ledsim_plan_t *plan, uint8_t *buffer);
ledsim_status_t ledsim_esp_wait(ledsim_port_t *base, uint32_t timeout_us);
void ledsim_esp_abort(ledsim_port_t *base);
void ledsim_esp_pause(ledsim_port_t *base, uint32_t time_us);

/* Some drivers report that a frame is done too soon, so their backends also go by the clock. A
 * frame is due once it has had the time to go out since ledsim_esp_frame_begins(). */
void ledsim_esp_frame_begins(ledsim_esp_bus_t *bus);
bool ledsim_esp_frame_is_due(const ledsim_esp_bus_t *bus);
void ledsim_esp_pause_until_due(ledsim_esp_bus_t *bus);
void ledsim_esp_sleep_until_nearly_due(const ledsim_esp_bus_t *bus, TickType_t most_ticks);

/* Tells the user that a frame went out whole. Safe in an interrupt. */
void ledsim_esp_frame_sent(ledsim_esp_bus_t *bus);

/* The same, and gives the `done` semaphore. Returns whether that woke a more urgent task. */
bool ledsim_esp_frame_sent_from_isr(ledsim_esp_bus_t *bus);

/* The `collect` function for backends that call ledsim_esp_frame_sent_from_isr(). */
ledsim_status_t ledsim_esp_take_done(ledsim_esp_bus_t *bus, TickType_t ticks);

#endif
