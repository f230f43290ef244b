#pragma once

#include "espsim_base.h"
#include "soc/clk_tree_defs.h"
#include "soc/soc_caps.h"

typedef soc_periph_rmt_clk_src_t rmt_clock_source_t;

/* Two pulses, of which pulse 0 goes first. A duration of 0 ends the transmission. */
typedef union {
    struct {
        uint16_t duration0 : 15;
        uint16_t level0 : 1;
        uint16_t duration1 : 15;
        uint16_t level1 : 1;
    };
    uint32_t val;
} rmt_symbol_word_t;
