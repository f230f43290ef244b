#pragma once

#include "esp_bit_defs.h"
#include "esp_err.h"

ESPSIM_BEGIN_C

#define ESP_CACHE_MSYNC_FLAG_INVALIDATE (1 << 0)
#define ESP_CACHE_MSYNC_FLAG_UNALIGNED (1 << 1)
#define ESP_CACHE_MSYNC_FLAG_DIR_C2M (1 << 2)
#define ESP_CACHE_MSYNC_FLAG_TYPE_DATA (1 << 4)

esp_err_t esp_cache_msync(void *addr, size_t size, int flags);

ESPSIM_END_C
