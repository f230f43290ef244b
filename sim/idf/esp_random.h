/* Repeatable: the numbers follow from the run's seed. */
#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

uint32_t esp_random(void);
void esp_fill_random(void *buf, size_t len);

ESPSIM_END_C
