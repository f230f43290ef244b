#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

/* The signal is SIG_GPIO_OUT_IDX, or one from soc/gpio_sig_map.h or soc/spi_periph.h. */
void esp_rom_gpio_connect_out_signal(uint32_t gpio_num, uint32_t signal_idx, bool out_inv,
                                     bool oen_inv);
void esp_rom_gpio_pad_select_gpio(uint32_t iopad_num);

ESPSIM_END_C
