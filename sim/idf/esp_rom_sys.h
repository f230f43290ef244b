#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

#define esp_rom_printf printf

void esp_rom_delay_us(uint32_t us);
uint32_t esp_rom_get_cpu_ticks_per_us(void);

ESPSIM_END_C
