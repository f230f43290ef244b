#pragma once

#include "driver/rmt_types.h"
#include "esp_err.h"

ESPSIM_BEGIN_C

esp_err_t rmt_del_channel(rmt_channel_handle_t channel);
esp_err_t rmt_enable(rmt_channel_handle_t channel);
esp_err_t rmt_disable(rmt_channel_handle_t channel);

/* A carrier is not simulated, so this can only turn it off. */
esp_err_t rmt_apply_carrier(rmt_channel_handle_t channel, const rmt_carrier_config_t *config);

ESPSIM_END_C
