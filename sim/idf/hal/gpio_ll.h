/* What it takes to switch a pin's output back on, and keep its signal. */
#pragma once

#include "espsim_base.h"
#include "hal/gpio_types.h"

ESPSIM_BEGIN_C

typedef struct gpio_dev_t gpio_dev_t;
#define GPIO_LL_GET_HW(port) ((gpio_dev_t *)NULL)

void gpio_ll_output_enable(gpio_dev_t *hw, uint32_t gpio_num);
void gpio_ll_set_output_enable_ctrl(gpio_dev_t *hw, uint8_t gpio_num, bool ctrl_by_periph,
                                    bool oen_inv);
void gpio_ll_func_sel(gpio_dev_t *hw, uint8_t gpio_num, uint32_t func);

ESPSIM_END_C
