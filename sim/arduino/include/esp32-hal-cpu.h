#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

uint32_t getCpuFrequencyMhz(void);

ESPSIM_END_C
