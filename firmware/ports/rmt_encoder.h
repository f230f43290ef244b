/* An encoder for driver/rmt_tx.h that makes a lane's symbols from its wire bytes. */
#ifndef LEDSIM_ESP_RMT_ENCODER_H
#define LEDSIM_ESP_RMT_ENCODER_H

#include "ledsim/rmt.h"

#include "driver/rmt_encoder.h"

/* The encoder reads `symbols` in the interrupt. They may be changed between frames. */
esp_err_t ledsim_esp_new_rmt_encoder(ledsim_rmt_symbols_t *symbols, rmt_encoder_handle_t *encoder);

#endif
