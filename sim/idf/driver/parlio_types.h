#pragma once

#include "soc/clk_tree_defs.h"
#include "soc/soc_caps.h"

#define PARLIO_TX_UNIT_MAX_DATA_WIDTH SOC_PARLIO_TX_UNIT_MAX_DATA_WIDTH

typedef soc_periph_parlio_clk_src_t parlio_clock_source_t;
typedef struct parlio_tx_unit_t *parlio_tx_unit_handle_t;

typedef enum {
    PARLIO_SAMPLE_EDGE_NEG,
    PARLIO_SAMPLE_EDGE_POS,
} parlio_sample_edge_t;

typedef enum {
    PARLIO_SHIFT_EDGE_POS,
    PARLIO_SHIFT_EDGE_NEG,
} parlio_shift_edge_t;

typedef enum {
    PARLIO_BIT_PACK_ORDER_LSB,
    PARLIO_BIT_PACK_ORDER_MSB,
} parlio_bit_pack_order_t;
