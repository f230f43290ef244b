#include "lane.h"
#include "readings.h"

/* For a datasheet that gives no minimum. */
#define USUAL_SHORTEST_NS 200

static bool is_resolved(const lane_t *lane, ws_time_kind_t kind)
{
    const ws_times_t *times = &lane->result.times[kind];
    const window_bounds_t *bounds = &lane->bounds.window[kind];
    /* A time that is surely outside fails the lane, so it does not matter that it hides others. */
    const wave_time_t extremes[] = {times->min, times->max};
    for (size_t i = 0; times->count && i < G_N_ELEMENTS(extremes); i++) {
        if (span_holds(bounds->possible, extremes[i]) && !span_holds(bounds->certain, extremes[i]))
            return false;
    }
    return true;
}

/* Whether the mean explains every wrong reading that lies near a limit. */
static bool mean_explains_near_errors(const lane_t *lane, ws_time_kind_t kind)
{
    const ws_readings_t *readings = &lane->result.highs[kind].readings;
    const window_bounds_t *bounds = &lane->bounds.window[kind];
    for (wave_time_t width = readings->min; width <= readings->max; width += WAVE_NS) {
        if (ws_histogram_at(lane->histogram, histogram_bin(width)) &&
            span_holds(bounds->near, width) && !span_holds(bounds->possible, width) &&
            !ws_mean_explains(readings, width, lane->result.resolution))
            return false;
    }
    return true;
}

static void judge_highs_together(lane_t *lane, ws_time_kind_t kind)
{
    ws_result_t *result = &lane->result;
    ws_highs_t *highs = &result->highs[kind];
    ledsim_window_t window = result->times[kind].window;
    bool is_one = kind == WS_TIME_T1H;
    highs->readings =
        ws_readings(lane->histogram, is_one ? result->first_one_bin : 0,
                    is_one ? WS_HISTOGRAM_BINS : result->first_one_bin, result->resolution);
    highs->is_unresolved = !is_resolved(lane, kind);
    if (highs->is_unresolved && !lane->rules->strict &&
        ws_is_steadily_inside(&highs->readings, window)) {
        highs->is_unresolved = false;
        highs->rests_on_steadiness = true;
    } else if (ws_is_on_limit(&highs->readings, window, result->resolution) &&
               mean_explains_near_errors(lane, kind)) {
        tally_t *errors = ws_tally_of(lane, ws_kind_of_time(kind));
        highs->is_unresolved |= errors->finding.count > lane->far_highs[kind].finding.count;
        highs->is_on_limit = highs->is_unresolved;
        *errors = lane->far_highs[kind];
    }
}

/* One real width is measured as two, a sample apart, and the midpoint may fall between those. A
 * 1 may be such a 0 if it is within a sample of the shortest pulse, and might be in the 0's window.
 */
static bool one_may_be_zero(const lane_t *lane, wave_time_t high)
{
    const ws_times_t *times = lane->result.times;
    wave_time_t shortest = times[times[WS_TIME_T0H].count ? WS_TIME_T0H : WS_TIME_T1H].min;
    return lane->result.resolution && high < lane->bounds.window[WS_TIME_T0H].possible.until &&
           high <= shortest + lane->result.resolution + WAVE_NS;
}

static bool zero_may_be_one(const lane_t *lane, wave_time_t high)
{
    const ws_times_t *times = lane->result.times;
    wave_time_t longest = times[times[WS_TIME_T1H].count ? WS_TIME_T1H : WS_TIME_T0H].max;
    return lane->result.resolution && high >= lane->bounds.window[WS_TIME_T1H].possible.from &&
           high >= longest - lane->result.resolution - WAVE_NS;
}

static bool sampling_explains_wrong_bits(const lane_t *lane)
{
    bool has_wrong_one = lane->longest_wrong_one > 0;
    bool has_wrong_zero = lane->shortest_wrong_zero < INT64_MAX;
    return (has_wrong_one || has_wrong_zero) &&
           (!has_wrong_one || one_may_be_zero(lane, lane->longest_wrong_one)) &&
           (!has_wrong_zero || zero_may_be_one(lane, lane->shortest_wrong_zero));
}

static bool has_unsure_bits(const lane_t *lane)
{
    const ws_times_t *zeros = &lane->result.times[WS_TIME_T0H];
    const ws_times_t *ones = &lane->result.times[WS_TIME_T1H];
    return (ones->count && one_may_be_zero(lane, ones->min)) ||
           (zeros->count && zero_may_be_one(lane, zeros->max));
}

static bool sample_outlasts(const lane_t *lane, ledsim_window_t window)
{
    uint32_t shortest_ns = window.min_ns ? window.min_ns : USUAL_SHORTEST_NS;
    return lane->result.resolution > shortest_ns * WAVE_NS + WAVE_NS / 2;
}

/* A 0 that is shorter than a sample never measures more than one, and where it falls between two it
 * leaves a low that is a whole bit too long. */
static bool shows_lost_zeros(const lane_t *lane)
{
    const ws_times_t *times = lane->result.times;
    wave_time_t sample = lane->result.resolution + WAVE_NS;
    wave_time_t spread_of_lows = MAX(times[WS_TIME_T0L].max - times[WS_TIME_T0L].min,
                                     times[WS_TIME_T1L].max - times[WS_TIME_T1L].min);
    return sample_outlasts(lane, times[WS_TIME_T0H].window) && times[WS_TIME_T0H].max <= sample &&
           spread_of_lows > 2 * sample;
}

/* Likewise, a lost low joins a 1 to the next pulse. */
static bool shows_lost_lows(const lane_t *lane)
{
    const ws_times_t *highs = &lane->result.times[WS_TIME_T1H];
    const ws_times_t *lows = &lane->result.times[WS_TIME_T1L];
    wave_time_t sample = lane->result.resolution + WAVE_NS;
    return sample_outlasts(lane, lows->window) && lows->count && lows->min <= sample &&
           ws_mean(lows) < 3 * sample && highs->max - highs->min > 2 * sample &&
           (ws_tallied(lane, WS_PARTIAL_PIXEL)->finding.count ||
            ws_tallied(lane, WS_FRAME_LENGTH)->finding.count);
}

/* Some parts allow a level that is shorter than a 4 MHz sample. Its loss excuses a lane, unless the
 * lane has an error that is too long to come of that. */
static bool lost_pulses_explain_errors(const lane_t *lane)
{
    const ws_finding_t *stuck = &ws_tallied(lane, WS_STUCK_HIGH)->finding;
    if (ws_tallied(lane, WS_GAP)->finding.count ||
        ws_tallied(lane, WS_UNKNOWN_LEVEL)->finding.count ||
        stuck->worst.value >= WS_DEFAULT_MAX_GAP)
        return false;
    bool has_wrong_high = stuck->count || ws_tallied(lane, WS_T1H)->finding.count;
    return shows_lost_lows(lane) || (shows_lost_zeros(lane) && !has_wrong_high);
}

/* Where the expected pixels are all there, the driver merely sends each bit's low first. */
static bool has_doubtful_polarity(const lane_t *lane)
{
    const ws_result_t *result = &lane->result;
    bool pixels_are_right = result->pixels_compared && !ws_tallied(lane, WS_PIXEL)->finding.count;
    return result->shape.beat == WS_BEAT_TRAILING && !result->shape.rests_high && !pixels_are_right;
}

/* Counts the kinds that describe the lane as a whole, and drops those that it disproves. */
static void judge_whole_lane(lane_t *lane)
{
    if (lane->has_rested)
        g_clear_pointer(&lane->tallies[WS_INVERTED], g_free);
    if (ws_tallied(lane, WS_INVERTED)->finding.count)
        g_clear_pointer(&lane->tallies[WS_NO_LATCH], g_free);
    if (lane->settings.required && !lane->result.bits)
        ws_tally_of(lane, WS_NO_DATA)->finding.count = 1;
    if (has_doubtful_polarity(lane))
        ws_tally_of(lane, WS_POLARITY)->finding.count = 1;
}

static unsigned list_unproved(const lane_t *lane)
{
    const ws_result_t *result = &lane->result;
    if (result->too_coarse)
        return WS_TOO_COARSE;
    unsigned unproved = result->unproved;
    if (result->may_misread || result->highs[0].is_unresolved || result->highs[1].is_unresolved)
        unproved |= WS_HIGHS_UNRESOLVED;
    if (ws_tallied(lane, WS_NO_LATCH)->finding.count)
        unproved |= WS_LATCH_UNSEEN;
    if (result->leds && !lane->is_length_confirmed)
        unproved |= WS_LENGTH_UNCONFIRMED;
    return result->pixels ? unproved : WS_NO_PIXEL;
}

/* The kind's finding, whose count is 0 if there is none. */
static ws_finding_t finding_of(const lane_t *lane, ws_kind_t kind)
{
    const ws_kind_info_t *info = ws_kind_info(kind);
    if (lane->result.too_coarse || (info->reads_values && lane->result.may_misread))
        return (ws_finding_t){0};
    bool is_mild = !ws_tallied(lane, kind)->finding.count && lane->mild_tallies[kind];
    ws_finding_t finding =
        ws_tally_finding(is_mild ? lane->mild_tallies[kind] : ws_tallied(lane, kind));
    finding.kind = kind;
    finding.is_error = (info->severity != WS_WARNING && !is_mild) || lane->rules->strict;
    return finding;
}

void ws_lane_list_findings(lane_t *lane)
{
    GArray *findings = g_array_new(FALSE, FALSE, sizeof(ws_finding_t));
    guint errors = 0;
    for (ws_kind_t kind = 0; kind < WS_KIND_COUNT; kind++) {
        ws_finding_t finding = finding_of(lane, kind);
        if (finding.count)
            g_array_insert_val(findings, finding.is_error ? errors++ : findings->len, finding);
    }
    ws_result_t *result = &lane->result;
    g_free(lane->findings);
    result->finding_count = findings->len;
    result->findings = lane->findings = (void *)g_array_free(findings, FALSE);
    result->verdict = result->unproved ? WS_INCONCLUSIVE : WS_PASS;
    if (errors)
        result->verdict = WS_FAIL;
}

void ws_lane_sum_up(lane_t *lane)
{
    ws_result_t *result = &lane->result;
    result->signal = ws_survey_signal(&lane->survey);
    result->shape = ws_shape_of(&lane->cycles);
    result->ends_high = lane->is_high != result->chipset->idles_high;
    result->ends_unknown = lane->is_unknown;
    result->histogram = lane->histogram;
    result->first_one_bin = histogram_bin(lane->bounds.one_from);
    result->sample = (const void *)lane->sample->data;
    result->sample_count = lane->sample->len;

    judge_highs_together(lane, WS_TIME_T0H);
    judge_highs_together(lane, WS_TIME_T1H);
    result->too_coarse = lane->bounds.too_coarse || lost_pulses_explain_errors(lane);
    result->may_misread = sampling_explains_wrong_bits(lane);
    result->unsure_bits = has_unsure_bits(lane);
    judge_whole_lane(lane);
    result->unproved = list_unproved(lane);
    ws_lane_list_findings(lane);
}
