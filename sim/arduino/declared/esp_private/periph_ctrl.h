#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

typedef enum {
    PERIPH_I2S0_MODULE,
    PERIPH_I2S1_MODULE,
    PERIPH_LCD_CAM_MODULE,
    PERIPH_RMT_MODULE,
} periph_module_t;

void periph_module_enable(periph_module_t module);
void periph_module_disable(periph_module_t module);
void periph_module_reset(periph_module_t module);

ESPSIM_END_C
