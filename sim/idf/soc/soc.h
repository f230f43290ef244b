/* The macros that read and write registers are left out, since the simulator has no registers. */
#pragma once

#include "esp_assert.h"
#include "esp_bit_defs.h"
#include "soc/soc_caps.h"

#define APB_CLK_FREQ (ESPSIM_CAP(80, 80, 80, 80, 40, 80, 40, 40, 32, 90) * 1000000)
#define REF_CLK_FREQ 1000000
