#pragma once

#include "esp_err.h"
#include "soc/clk_tree_defs.h"

ESPSIM_BEGIN_C

typedef enum {
    ESP_CLK_TREE_SRC_FREQ_PRECISION_CACHED,
    ESP_CLK_TREE_SRC_FREQ_PRECISION_APPROX,
    ESP_CLK_TREE_SRC_FREQ_PRECISION_EXACT,
    ESP_CLK_TREE_SRC_FREQ_PRECISION_INVALID,
} esp_clk_tree_src_freq_precision_t;

esp_err_t esp_clk_tree_src_get_freq_hz(soc_module_clk_t clk_src,
                                       esp_clk_tree_src_freq_precision_t precision,
                                       uint32_t *freq_value);

ESPSIM_END_C
