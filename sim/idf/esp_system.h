#pragma once

#include "esp_attr.h"
#include "esp_bit_defs.h"
#include "esp_err.h"
#include "esp_idf_version.h"

ESPSIM_BEGIN_C

uint32_t esp_get_free_heap_size(void);
const char *esp_get_idf_version(void);

ESPSIM_END_C
