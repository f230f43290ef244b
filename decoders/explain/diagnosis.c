#include "ws/diagnosis.h"

#include "check/bounds.h"
#include "ws/checker.h"

#include <math.h>

#define COMMON_PERIOD_NS 1250.0
/* Drivers choose periods this far from the nominal one on purpose. */
#define CLOCK_TOLERANCE 0.08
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

/* Judges every high time, divided by `factor`. Two distinct widths must be read as two values. */
static ws_verdict_t judge_highs(const ws_result_t *lane, const bounds_t *bounds, double factor)
{
    ws_verdict_t verdict = WS_PASS;
    wave_time_t shortest = 0;
    wave_time_t longest = 0;
    for (unsigned bin = 0; bin < WS_HISTOGRAM_BINS; bin++) {
        if (!lane->histogram[bin])
            continue;
        longest = llround((double)(bin * WAVE_NS) / factor);
        shortest = shortest ? shortest : longest;
        verdict = MAX(verdict, judge_high(bounds, longest));
    }
    bool has_both = lane->times[WS_TIME_T0H].count && lane->times[WS_TIME_T1H].count;
    bool is_distinct = longest - shortest > 2 * lane->resolution + DISTINCT_NS * WAVE_NS;
    bool reads_alike = (shortest >= bounds->one_from) == (longest >= bounds->one_from);
    return reads_alike && (has_both || is_distinct) ? WS_FAIL : verdict;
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
    return misreads_strays(lane, &bounds) ? WS_FAIL : judge_highs(lane, &bounds, 1);
}

/* The bit that drivers for the part send. */
static double nominal_period_ns(const ledsim_chipset_t *chipset)
{
    const ledsim_triplet_t *triplet = &chipset->fastled;
    double period = triplet->t1_ns + triplet->t2_ns + triplet->t3_ns;
    if (period == 0 && chipset->t0l.min_ns && chipset->t0l.max_ns <= 3 * chipset->t0l.min_ns) {
        period = ((double)chipset->t0h.min_ns + chipset->t0h.max_ns + chipset->t0l.min_ns +
                  chipset->t0l.max_ns) /
                 2;
    }
    /* A part that can take 800 kHz is sent that, whatever its triplet. */
    bool is_common = chipset->t1h.min_ns < 1000 && chipset->period.min_ns <= COMMON_PERIOD_NS;
    return is_common || period == 0 ? COMMON_PERIOD_NS : period;
}

static double period_ratio(wave_time_t period, const ledsim_chipset_t *chipset)
{
    return (double)period / WAVE_NS / nominal_period_ns(chipset);
}

bool ws_bit_rate_suits(const ws_result_t *lane, const ledsim_chipset_t *chipset)
{
    const ws_times_t *periods = &lane->times[WS_TIME_PERIOD];
    return periods->count && fabs(period_ratio(ws_mean(periods), chipset) - 1) <= 0.2;
}

bool ws_seems_meant_for(const ws_result_t *lane, const ledsim_chipset_t *chipset)
{
    /* Windows that are open at one end fit nearly anything. */
    if (!chipset->t0h.min_ns || !chipset->t1h.max_ns || !ws_bit_rate_suits(lane, chipset))
        return false;
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    unsigned led_bits = ledsim_order_parse(chipset->order, channel_of) * chipset->bits_per_channel;
    return led_bits && lane->frame_bits_gcd % led_bits == 0 && ws_fit(lane, chipset) != WS_FAIL;
}

/* Part of the capture ran at another speed: the worst period gives the factor. */
static bool is_scaled_in_part(const ws_result_t *lane, const bounds_t *bounds,
                              ws_clock_error_t *error)
{
    const ws_finding_t *periods = ws_finding(lane, WS_PERIOD);
    const ws_finding_t *highs[] = {ws_finding(lane, WS_T0H), ws_finding(lane, WS_T1H)};
    if (!periods || periods->count < lane->led_bits / 2)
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

bool ws_clock_error(const ws_result_t *lane, ws_clock_error_t *error)
{
    const ws_times_t *periods = &lane->times[WS_TIME_PERIOD];
    if (!periods->count || (!ws_finding(lane, WS_T0H) && !ws_finding(lane, WS_T1H)))
        return false;
    bounds_t bounds = bounds_for(lane, lane->chipset);
    wave_time_t period = ws_mean(periods);
    *error = (ws_clock_error_t){period_ratio(period, lane->chipset), period, true};
    bool is_steady = periods->max - periods->min <= 2 * lane->resolution + period / 4;
    if (is_steady && fabs(error->factor - 1) > CLOCK_TOLERANCE &&
        judge_highs(lane, &bounds, error->factor) != WS_FAIL)
        return true;
    return is_scaled_in_part(lane, &bounds, error);
}

unsigned ws_fitting_led_bits(const ws_result_t *lane)
{
    static const unsigned sizes[] = {32, 24, 40, 48, 64};
    const ws_finding_t *partial = ws_finding(lane, WS_PARTIAL_PIXEL);
    const ws_finding_t *length = ws_finding(lane, WS_FRAME_LENGTH);
    if (!lane->uncut_frames || lane->chipset->preamble.length ||
        (!partial && !(length && lane->leds)))
        return 0;
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
        bool fits = lane->leds ? lane->frame_bits_gcd == (uint64_t)lane->leds * sizes[i]
                               : lane->frame_bits_gcd % sizes[i] == 0;
        /* Twice the LEDs is likelier than twice the depth. */
        if (fits && sizes[i] != lane->led_bits && (partial || sizes[i] % lane->led_bits))
            return sizes[i];
    }
    return 0;
}
