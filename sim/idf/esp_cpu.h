#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

typedef uint32_t esp_cpu_cycle_count_t;

esp_cpu_cycle_count_t esp_cpu_get_cycle_count(void);
int esp_cpu_get_core_id(void);

ESPSIM_END_C
