/* How ESP-IDF chooses a divider. */
#include "hal/hal_utils.h"

#include <glib.h>

typedef void fraction_fn(const hal_utils_clk_info_t *info, uint32_t remainder,
                         hal_utils_clk_div_t *div);

uint32_t hal_utils_gcd(uint32_t num_1, uint32_t num_2)
{
    while (num_2) {
        uint32_t remainder = num_1 % num_2;
        num_1 = num_2;
        num_2 = remainder;
    }
    return num_1;
}

/* Takes the exact fraction, and scales its numerator and denominator down until they fit. */
static void scaled_fraction(const hal_utils_clk_info_t *info, uint32_t remainder,
                            hal_utils_clk_div_t *div)
{
    uint32_t gcd = hal_utils_gcd(info->exp_freq_hz, remainder);
    uint32_t scale = info->exp_freq_hz / gcd / info->max_fract + 1;
    div->denominator = info->exp_freq_hz / gcd / scale;
    div->numerator = remainder / gcd / scale;
}

/* Tries every denominator. The products wrap at 32 bits, as they do on the chip. */
static void closest_fraction(const hal_utils_clk_info_t *info, uint32_t remainder,
                             hal_utils_clk_div_t *div)
{
    uint32_t min_error = UINT32_MAX;
    for (uint32_t denominator = 2; denominator < info->max_fract; denominator++) {
        uint32_t wanted = denominator * remainder;
        uint32_t numerator = (wanted + info->exp_freq_hz / 2) / info->exp_freq_hz;
        uint32_t got = numerator * info->exp_freq_hz;
        uint32_t error = MAX(got, wanted) - MIN(got, wanted);
        if (error < min_error) {
            min_error = error;
            div->denominator = denominator;
            div->numerator = numerator;
        }
    }
}

static uint32_t divide(const hal_utils_clk_info_t *info, fraction_fn *find_fraction,
                       hal_utils_clk_div_t *result)
{
    uint32_t wanted_hz = info->exp_freq_hz;
    if (!wanted_hz || info->max_fract < 3)
        return 0;
    hal_utils_clk_div_t div = {.integer = info->src_freq_hz / wanted_hz, .denominator = 2};
    uint32_t remainder = info->src_freq_hz % wanted_hz;
    if (remainder && remainder >= wanted_hz - 2 * (wanted_hz / (info->max_fract - 1)))
        div.integer++;
    else if (remainder)
        find_fraction(info, remainder, &div);
    if (div.integer < MAX(info->min_integ, 1) || div.integer >= info->max_integ)
        return 0;

    *result = div;
    if (!div.numerator)
        return info->src_freq_hz / div.integer;
    uint64_t cycles = (uint64_t)div.integer * div.denominator + div.numerator;
    return (uint32_t)(((uint64_t)info->src_freq_hz * div.denominator + cycles / 2) / cycles);
}

uint32_t hal_utils_calc_clk_div_frac_fast(const hal_utils_clk_info_t *clk_info,
                                          hal_utils_clk_div_t *clk_div)
{
    return divide(clk_info, scaled_fraction, clk_div);
}

uint32_t hal_utils_calc_clk_div_frac_accurate(const hal_utils_clk_info_t *clk_info,
                                              hal_utils_clk_div_t *clk_div)
{
    return divide(clk_info, closest_fraction, clk_div);
}

uint32_t hal_utils_calc_clk_div_integer(const hal_utils_clk_info_t *clk_info, uint32_t *int_div)
{
    uint32_t source_hz = clk_info->src_freq_hz;
    uint32_t wanted_hz = MAX(clk_info->exp_freq_hz, 1);
    uint32_t divider = source_hz / wanted_hz;
    uint32_t remainder = source_hz % wanted_hz;
    /* ESP-IDF's rounding does not give the nearest divider: it leans towards the slower clock. */
    uint32_t scale = 2 * divider * (divider + 1);
    if (clk_info->round_opt == HAL_DIV_ROUND)
        divider += scale && remainder >= source_hz / scale;
    else if (clk_info->round_opt == HAL_DIV_ROUND_UP)
        divider += remainder != 0;
    *int_div = CLAMP(divider, clk_info->min_integ, clk_info->max_integ - 1);
    return divider && *int_div == divider ? source_hz / divider : 0;
}
