#pragma once

#include "esp_cpu.h"

#define xthal_get_ccount esp_cpu_get_cycle_count
