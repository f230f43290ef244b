/* One simulated program serves every chip and setting, and may boot many times. So firmware that
 * would read these settings from sdkconfig.h as it is compiled asks for them as it runs. */
#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

typedef struct {
    uint32_t idf_major;
    uint32_t min_revision; /* as CONFIG_ESP_REV_MIN_FULL */
    uint32_t psram_mhz;
    uint32_t psram_bits_per_clock; /* 0: none is fitted */
} espsim_build_t;

espsim_build_t espsim_build(void);

/* A variable with this attribute is zero again at the start of each run. */
#define ESPSIM_BSS_ATTR __attribute__((section("espsim_bss")))

ESPSIM_END_C
