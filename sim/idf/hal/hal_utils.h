/* Divider arithmetic. These need no run. */
#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

typedef enum {
    HAL_DIV_ROUND_DOWN,
    HAL_DIV_ROUND_UP,
    HAL_DIV_ROUND,
} hal_utils_div_round_opt_t;

typedef struct {
    uint32_t src_freq_hz;
    uint32_t exp_freq_hz;
    uint32_t max_integ; /* exclusive */
    uint32_t min_integ;
    union {
        uint32_t max_fract; /* exclusive */
        hal_utils_div_round_opt_t round_opt;
    };
} hal_utils_clk_info_t;

typedef struct {
    uint32_t integer;
    uint32_t denominator;
    uint32_t numerator;
} hal_utils_clk_div_t;

/* Each returns the real frequency, or 0 if the divider is out of range. */
uint32_t hal_utils_calc_clk_div_frac_fast(const hal_utils_clk_info_t *clk_info,
                                          hal_utils_clk_div_t *clk_div);
uint32_t hal_utils_calc_clk_div_frac_accurate(const hal_utils_clk_info_t *clk_info,
                                              hal_utils_clk_div_t *clk_div);
uint32_t hal_utils_calc_clk_div_integer(const hal_utils_clk_info_t *clk_info, uint32_t *int_div);

uint32_t hal_utils_gcd(uint32_t num_1, uint32_t num_2);

ESPSIM_END_C
