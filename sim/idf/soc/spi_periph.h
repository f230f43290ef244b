#pragma once

#include "espsim_base.h"
#include "soc/gpio_sig_map.h"
#include "soc/soc_caps.h"

ESPSIM_BEGIN_C

typedef struct {
    uint8_t spid_out;
    uint8_t spiq_out;
    uint8_t spiwp_out;
    uint8_t spihd_out;
} spi_signal_conn_t;

extern const spi_signal_conn_t spi_periph_signal[3];

ESPSIM_END_C
