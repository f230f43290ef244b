#pragma once

#include "esp_rom_sys.h"
#include "soc/soc.h"

#define esp_clk_cpu_freq() ((int)esp_rom_get_cpu_ticks_per_us() * 1000000)
#define esp_clk_apb_freq() APB_CLK_FREQ
