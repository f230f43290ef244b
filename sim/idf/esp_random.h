/* Repeatable: the numbers follow from the run's seed. */
#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

uint32_t esp_random(void);

ESPSIM_END_C
