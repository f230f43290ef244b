/* The pins' registers are named, and have no address, so code that uses one fails to build. */
#pragma once

#include "soc/soc.h"

ESPSIM_BEGIN_C

extern const uint32_t GPIO_OUT_REG, GPIO_OUT_W1TS_REG, GPIO_OUT_W1TC_REG, GPIO_IN_REG,
    GPIO_ENABLE_REG;
extern const uint32_t GPIO_OUT1_REG, GPIO_OUT1_W1TS_REG, GPIO_OUT1_W1TC_REG, GPIO_IN1_REG,
    GPIO_ENABLE1_REG;

ESPSIM_END_C
