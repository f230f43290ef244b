/* How ESP-IDF chooses a divider. */
#include "hal/hal_utils.h"

#include <glib.h>

typedef void fraction_fn(const hal_utils_clk_info_t *info, uint32_t rest, hal_utils_clk_div_t *div);

uint32_t hal_utils_gcd(uint32_t num_1, uint32_t num_2)
{
    while (num_2) {
        uint32_t rest = num_1 % num_2;
        num_1 = num_2;
        num_2 = rest;
    }
    return num_1;
}

/* The exact fraction, with both parts cut down until they fit. */
static void scaled_fraction(const hal_utils_clk_info_t *info, uint32_t rest,
                            hal_utils_clk_div_t *div)
{
    uint32_t common = hal_utils_gcd(info->exp_freq_hz, rest);
    uint32_t scale = info->exp_freq_hz / common / info->max_fract + 1;
    div->denominator = info->exp_freq_hz / common / scale;
    div->numerator = rest / common / scale;
}

/* The products wrap at 32 bits, as they do on the chip. */
static void closest_fraction(const hal_utils_clk_info_t *info, uint32_t rest,
                             hal_utils_clk_div_t *div)
{
    uint32_t least_error = UINT32_MAX;
    for (uint32_t denominator = 2; denominator < info->max_fract; denominator++) {
        uint32_t wanted = denominator * rest;
        uint32_t numerator = (wanted + info->exp_freq_hz / 2) / info->exp_freq_hz;
        uint32_t got = numerator * info->exp_freq_hz;
        uint32_t error = MAX(got, wanted) - MIN(got, wanted);
        if (error < least_error) {
            least_error = error;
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
    uint32_t rest = info->src_freq_hz % wanted_hz;
    if (rest && rest >= wanted_hz - 2 * (wanted_hz / (info->max_fract - 1)))
        div.integer++;
    else if (rest)
        find_fraction(info, rest, &div);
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
    uint32_t rest = source_hz % wanted_hz;
    /* This is not the nearest: it leans to the slower clock. */
    uint32_t scale = 2 * divider * (divider + 1);
    if (clk_info->round_opt == HAL_DIV_ROUND)
        divider += scale && rest >= source_hz / scale;
    else if (clk_info->round_opt == HAL_DIV_ROUND_UP)
        divider += rest != 0;
    *int_div = CLAMP(divider, clk_info->min_integ, clk_info->max_integ - 1);
    return divider && *int_div == divider ? source_hz / divider : 0;
}
