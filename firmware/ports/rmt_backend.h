/* The RMT port is in two halves: rmt.c shares the memory among the lanes, and a backend makes the
 * calls of one of ESP-IDF's two drivers. */
#ifndef LEDSIM_ESP_RMT_BACKEND_H
#define LEDSIM_ESP_RMT_BACKEND_H

#include "bus.h"

#define LEDSIM_ESP_RMT_MAX_LANES 8

/* rmt_tx.c defines this, or rmt_legacy.c where ESP-IDF has only that driver. */
extern const ledsim_esp_backend_t ledsim_esp_rmt_backend;

/* The functions of a backend that have these names. */
ledsim_status_t ledsim_esp_rmt_accepts(const ledsim_esp_config_t *config);
ledsim_status_t ledsim_esp_rmt_clock(uint32_t request_hz, ledsim_clock_t *clock);

/* The memory that each channel gets. */
unsigned ledsim_esp_rmt_channel_symbols(const ledsim_esp_config_t *config);

#endif
