#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

bool esp_psram_is_initialized(void);
size_t esp_psram_get_size(void);

ESPSIM_END_C
