#pragma once

#include "hal/gpio_types.h"
#include "hal/rmt_types.h"

ESPSIM_BEGIN_C

typedef struct rmt_channel_t *rmt_channel_handle_t;
typedef struct rmt_sync_manager_t *rmt_sync_manager_handle_t;
typedef struct rmt_encoder_t *rmt_encoder_handle_t;

typedef struct {
    size_t num_symbols;
} rmt_tx_done_event_data_t;

typedef bool (*rmt_tx_done_callback_t)(rmt_channel_handle_t tx_chan,
                                       const rmt_tx_done_event_data_t *edata, void *user_ctx);

typedef struct {
    uint32_t frequency_hz;
    float duty_cycle;
    struct {
        uint32_t polarity_active_low : 1;
        uint32_t always_on : 1;
    } flags;
} rmt_carrier_config_t;

ESPSIM_END_C
