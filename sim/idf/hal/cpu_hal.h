#pragma once

#include "esp_cpu.h"

#define cpu_hal_get_cycle_count esp_cpu_get_cycle_count
