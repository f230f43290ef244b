#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

bool esp_ptr_external_ram(const void *p);
bool esp_ptr_internal(const void *p);
bool esp_ptr_dma_capable(const void *p);

ESPSIM_END_C
