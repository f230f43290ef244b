#pragma once

#include "driver/gpio.h"
#include "soc/gpio_sig_map.h"
#include "soc/soc.h"

ESPSIM_BEGIN_C

#define PIN_FUNC_GPIO 1

extern const uint32_t GPIO_PIN_MUX_REG[];
void PIN_FUNC_SELECT(uint32_t pin_register, uint32_t function);
void gpio_hal_iomux_func_sel(uint32_t pin_register, uint32_t function);

ESPSIM_END_C
