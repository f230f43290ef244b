#pragma once

#include "esp_err.h"

ESPSIM_BEGIN_C

typedef enum {
    GDMA_CHANNEL_DIRECTION_TX,
    GDMA_CHANNEL_DIRECTION_RX,
} gdma_channel_direction_t;

typedef struct gdma_channel_t *gdma_channel_handle_t;
typedef struct gdma_event_data gdma_event_data_t;
typedef bool (*gdma_event_callback_t)(gdma_channel_handle_t channel, gdma_event_data_t *event,
                                      void *user);

typedef struct {
    gdma_channel_handle_t sibling_chan;
    gdma_channel_direction_t direction;
    struct {
        bool reserve_sibling, isr_cache_safe;
    } flags;
} gdma_channel_alloc_config_t;

typedef struct {
    bool owner_check, auto_update_desc, eof_till_data_popped;
} gdma_strategy_config_t;

typedef struct {
    gdma_event_callback_t on_trans_eof, on_descr_err;
} gdma_tx_event_callbacks_t;

typedef int gdma_trigger_t;
#define GDMA_MAKE_TRIGGER(peripheral, unit) (unit)

esp_err_t gdma_new_channel(const gdma_channel_alloc_config_t *config, gdma_channel_handle_t *made);
esp_err_t gdma_new_ahb_channel(const gdma_channel_alloc_config_t *config,
                               gdma_channel_handle_t *made);
esp_err_t gdma_del_channel(gdma_channel_handle_t channel);
esp_err_t gdma_connect(gdma_channel_handle_t channel, gdma_trigger_t trigger);
esp_err_t gdma_disconnect(gdma_channel_handle_t channel);
esp_err_t gdma_apply_strategy(gdma_channel_handle_t channel, const gdma_strategy_config_t *config);
esp_err_t gdma_register_tx_event_callbacks(gdma_channel_handle_t channel,
                                           gdma_tx_event_callbacks_t *callbacks, void *user);
esp_err_t gdma_start(gdma_channel_handle_t channel, intptr_t descriptors);
esp_err_t gdma_stop(gdma_channel_handle_t channel);
esp_err_t gdma_reset(gdma_channel_handle_t channel);

ESPSIM_END_C
