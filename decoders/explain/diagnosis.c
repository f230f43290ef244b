#include "ws/diagnosis.h"

#include "check/bounds.h"
#include "check/readings.h"
#include "ws/checker.h"

#include <math.h>

/* Drivers choose periods this far from the nominal one on purpose. */
#define CLOCK_TOLERANCE 0.08
/* A driver's own period is only about the nominal one, so a factor is only this exact. */
#define WIDTH_TOLERANCE 0.05
/* High times further apart than this, and than sampling explains, are two bit values. */
#define DISTINCT_NS 150
#define NEARBY_NS 50

static bounds_t bounds_for(const ws_result_t *lane, const ledsim_chipset_t *chipset)
{
    return ws_bounds(chipset, lane->resolution, WS_DEFAULT_MAX_GAP, chipset->reset_min_us);
}

static ws_verdict_t judge_high(const bounds_t *bounds, wave_time_t high)
{
    const window_bounds_t *window =
        &bounds->window[high >= bounds->one_from ? WS_TIME_T1H : WS_TIME_T0H];
    if (high >= bounds->stuck_from || !span_holds(window->possible, high))
        return WS_FAIL;
    return span_holds(window->certain, high) ? WS_PASS : WS_INCONCLUSIVE;
}

/* Judges the high times that the part reads as one value, by the same rules as the checker. */
static ws_verdict_t judge_value(const ws_result_t *lane, const bounds_t *bounds,
                                const ws_readings_t *readings, ledsim_window_t window)
{
    if (!readings->count)
        return WS_PASS;
    ws_verdict_t verdict =
        MAX(judge_high(bounds, readings->min), judge_high(bounds, readings->max));
    if (verdict == WS_INCONCLUSIVE && ws_is_steadily_inside(readings, window))
        return WS_PASS;
    bool is_excused = ws_is_on_limit(readings, window, lane->resolution) &&
                      ws_mean_explains(readings, readings->min, lane->resolution) &&
                      ws_mean_explains(readings, readings->max, lane->resolution);
    return verdict == WS_FAIL && is_excused ? WS_INCONCLUSIVE : verdict;
}

/* Two distinct widths must be read as two values. */
static ws_verdict_t judge_highs(const ws_result_t *lane, const bounds_t *bounds,
                                const ledsim_chipset_t *chipset)
{
    unsigned border = histogram_bin(bounds->one_from);
    ws_readings_t zeros = ws_readings(lane->histogram, 0, border, lane->resolution);
    ws_readings_t ones = ws_readings(lane->histogram, border, WS_HISTOGRAM_BINS, lane->resolution);
    const ws_readings_t *sole = zeros.count ? &zeros : &ones;
    bool has_both = lane->times[WS_TIME_T0H].count && lane->times[WS_TIME_T1H].count &&
                    sole->max - sole->min > lane->resolution + WAVE_NS;
    bool is_distinct = sole->max - sole->min > 2 * lane->resolution + DISTINCT_NS * WAVE_NS;
    if (ws_histogram_at(lane->histogram, WS_HISTOGRAM_BINS - 1) ||
        (!(zeros.count && ones.count) && (has_both || is_distinct)))
        return WS_FAIL;
    return MAX(judge_value(lane, bounds, &zeros, chipset->t0h),
               judge_value(lane, bounds, &ones, chipset->t1h));
}

/* A stretched 0 may lie in another part's window for a 1. That is no fit, unless it is close to the
 * other ones; and likewise a short 1. */
static bool misreads_strays(const ws_result_t *lane, const bounds_t *bounds)
{
    const ws_times_t *zeros = &lane->times[WS_TIME_T0H];
    const ws_times_t *ones = &lane->times[WS_TIME_T1H];
    bool moves_some = zeros->max >= bounds->one_from || ones->min < bounds->one_from;
    return zeros->count && ones->count && moves_some &&
           ones->min - zeros->max > lane->resolution + NEARBY_NS * WAVE_NS;
}

ws_verdict_t ws_fit(const ws_result_t *lane, const ledsim_chipset_t *chipset)
{
    bounds_t bounds = bounds_for(lane, chipset);
    const ws_times_t *resets = &lane->times[WS_TIME_RESET];
    if (chipset->idles_high != lane->chipset->idles_high)
        return WS_FAIL;
    if (!lane->histogram || bounds.too_coarse)
        return WS_INCONCLUSIVE;
    if ((resets->count && resets->min < bounds.reset_from) ||
        (lane->gaps.count && lane->gaps.min < bounds.reset_from &&
         lane->gaps.max >= bounds.gap_from))
        return WS_FAIL;
    return misreads_strays(lane, &bounds) ? WS_FAIL : judge_highs(lane, &bounds, chipset);
}

static double period_ratio(wave_time_t period, const ledsim_chipset_t *chipset)
{
    return (double)period / (double)ws_nominal_period(chipset);
}

bool ws_bit_rate_suits(const ws_result_t *lane, const ledsim_chipset_t *chipset)
{
    const ws_times_t *periods = &lane->times[WS_TIME_PERIOD];
    return periods->count && fabs(period_ratio(ws_mean(periods), chipset) - 1) <= 0.2;
}

bool ws_lengths_suit(const ws_result_t *lane, const ledsim_chipset_t *chipset)
{
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    unsigned led_bits = ledsim_order_parse(chipset->order, channel_of) * chipset->bits_per_channel;
    return led_bits && lane->frame_bits_gcd % led_bits == ws_framing_bits(chipset) % led_bits;
}

bool ws_seems_meant_for(const ws_result_t *lane, const ledsim_chipset_t *chipset)
{
    /* Windows that are open at one end fit nearly anything. */
    if (!chipset->t0h.min_ns || !chipset->t1h.max_ns || !ws_bit_rate_suits(lane, chipset))
        return false;
    return ws_lengths_suit(lane, chipset) && ws_fit(lane, chipset) != WS_FAIL;
}

/* Part of the capture ran at another speed: the worst period gives the factor. */
static bool is_scaled_in_part(const ws_result_t *lane, const bounds_t *bounds,
                              ws_clock_error_t *error)
{
    const ws_finding_t *periods = ws_finding(lane, WS_PERIOD);
    const ws_finding_t *highs[] = {ws_finding(lane, WS_T0H), ws_finding(lane, WS_T1H)};
    if (!periods || periods->count < lane->led_bits / 2 || lane->rings || lane->lengths.stray)
        return false;
    wave_time_t period = periods->worst.value;
    *error = (ws_clock_error_t){period_ratio(period, lane->chipset), period, false};
    uint64_t count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(highs); i++) {
        if (!highs[i])
            continue;
        if (judge_high(bounds, llround((double)highs[i]->worst.value / error->factor)) == WS_FAIL)
            return false;
        count += highs[i]->count;
    }
    /* The last bit of a frame has no period. */
    return count <= periods->count + periods->frames && 4 * count >= periods->count &&
           periods->count < lane->times[WS_TIME_PERIOD].count;
}

static bool is_in(double width, ledsim_window_t window)
{
    return width >= (1 - WIDTH_TOLERANCE) * window.min_ns * WAVE_NS &&
           (!window.max_ns || width <= (1 + WIDTH_TOLERANCE) * window.max_ns * WAVE_NS);
}

/* Whether the signal's one or two widths, divided by the factor, are the part's. */
static bool widths_fit(const ws_widths_t *widths, double factor, const ledsim_chipset_t *chipset)
{
    bool has_zero = is_in((double)widths->width[0] / factor, chipset->t0h);
    bool has_one = is_in((double)widths->width[1] / factor, chipset->t1h);
    return widths->count == 2 ? has_zero && has_one : has_zero || has_one;
}

static bool is_outside(wave_time_t width, ledsim_window_t window)
{
    return width < window.min_ns * WAVE_NS || (window.max_ns && width > window.max_ns * WAVE_NS);
}

/* Where the usual widths are right as they stand, the bit is merely long or short. */
static bool has_wrong_widths(const ws_widths_t *widths, const ledsim_chipset_t *chipset)
{
    bool lacks_zero = is_outside(widths->width[0], chipset->t0h);
    bool lacks_one = is_outside(widths->width[1], chipset->t1h);
    return widths->count == 2 ? lacks_zero || lacks_one : lacks_zero && lacks_one;
}

bool ws_clock_error(const ws_result_t *lane, ws_clock_error_t *error)
{
    const ws_widths_t *widths = &lane->shape.upright;
    wave_time_t period = (widths->period[0] + widths->period[1]) / 2;
    *error = (ws_clock_error_t){period_ratio(period, lane->chipset), period, true};
    bounds_t bounds = bounds_for(lane, lane->chipset);
    bool has_wrong_highs = ws_finding(lane, WS_T0H) || ws_finding(lane, WS_T1H);
    if (widths->count && fabs(error->factor - 1) > CLOCK_TOLERANCE &&
        has_wrong_widths(widths, lane->chipset) && widths_fit(widths, error->factor, lane->chipset))
        return true;
    return has_wrong_highs && is_scaled_in_part(lane, &bounds, error);
}

static bool frames_fit(const ws_result_t *lane, unsigned led_bits)
{
    const ws_lengths_t *lengths = &lane->lengths;
    if (lengths->other_min_bits != lengths->other_max_bits)
        return !lane->leds && !ws_framing_bits(lane->chipset) &&
               lane->frame_bits_gcd % led_bits == 0;
    return lane->leds ? lengths->other_min_bits == (uint64_t)lane->leds * led_bits
                      : lengths->other_min_bits % led_bits == 0;
}

unsigned ws_fitting_led_bits(const ws_result_t *lane)
{
    static const unsigned sizes[] = {32, 24, 40, 48, 64};
    const ws_lengths_t *lengths = &lane->lengths;
    if (!lane->uncut_frames || !lengths->other || lengths->whole || lengths->joined ||
        (!lane->leds && !ws_finding(lane, WS_PARTIAL_PIXEL)))
        return 0;
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
        if (sizes[i] != lane->led_bits && frames_fit(lane, sizes[i]))
            return sizes[i];
    }
    return 0;
}
