/* RMT is not simulated. This one type lets headers that offer it beside SPI compile. */
#pragma once

#include "espsim_base.h"

typedef enum {
    RMT_CLK_SRC_DEFAULT = 1,
} rmt_clock_source_t;
