#pragma once

#include "nvs.h"

ESPSIM_BEGIN_C

esp_err_t nvs_flash_init(void);
esp_err_t nvs_flash_erase(void);

ESPSIM_END_C
