#include "lane.h"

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
    const tally_t *tallies = lane->tallies;
    wave_time_t sample = lane->result.resolution + WAVE_NS;
    return sample_outlasts(lane, lows->window) && lows->count && lows->min <= sample &&
           ws_mean(lows) < 3 * sample && highs->max - highs->min > 2 * sample &&
           (tallies[WS_PARTIAL_PIXEL].finding.count || tallies[WS_FRAME_LENGTH].finding.count);
}

/* Some parts allow a level that is shorter than a 4 MHz sample. Its loss excuses a lane, unless the
 * lane has an error that is too long to come of that. */
static bool lost_pulses_explain_errors(const lane_t *lane)
{
    const tally_t *tallies = lane->tallies;
    const ws_finding_t *stuck = &tallies[WS_STUCK_HIGH].finding;
    if (tallies[WS_GAP].finding.count || tallies[WS_UNKNOWN_LEVEL].finding.count ||
        stuck->worst.value >= WS_DEFAULT_MAX_GAP)
        return false;
    bool has_wrong_high = stuck->count || tallies[WS_T1H].finding.count;
    return shows_lost_lows(lane) || (shows_lost_zeros(lane) && !has_wrong_high);
}

/* The kind's finding, whose count is 0 if there is none. */
static ws_finding_t finding_of(const lane_t *lane, ws_kind_t kind, const tally_t *unusual_lengths)
{
    const ws_kind_info_t *info = ws_kind_info(kind);
    const tally_t *tally = &lane->tallies[kind];
    bool is_error = info->severity != WS_WARNING;
    if ((kind == WS_INVERTED && lane->has_rested) ||
        (info->reads_values && lane->result.may_misread))
        return (ws_finding_t){0};
    if (kind == WS_FRAME_LENGTH && !lane->result.leds) {
        tally = unusual_lengths;
        is_error = false;
    } else if (kind == WS_UNKNOWN_LEVEL && !tally->finding.count) {
        tally = &lane->unknown_between_frames;
        is_error = false;
    }
    ws_finding_t finding = ws_tally_finding(tally);
    if (kind == WS_NO_DATA)
        finding.count = lane->settings.required && !lane->result.bits;
    finding.kind = kind;
    finding.is_error = is_error || lane->rules->strict;
    return finding;
}

static void list_findings(lane_t *lane, const tally_t *unusual_lengths)
{
    GArray *findings = g_array_new(FALSE, FALSE, sizeof(ws_finding_t));
    guint errors = 0;
    for (ws_kind_t kind = 0; kind < WS_KIND_COUNT; kind++) {
        ws_finding_t finding = finding_of(lane, kind, unusual_lengths);
        if (finding.count)
            g_array_insert_val(findings, finding.is_error ? errors++ : findings->len, finding);
    }
    lane->result.finding_count = findings->len;
    lane->result.findings = lane->findings = (void *)g_array_free(findings, FALSE);
}

void ws_lane_sum_up(lane_t *lane)
{
    ws_result_t *result = &lane->result;
    result->signal = ws_survey_signal(&lane->survey);
    result->ends_high = lane->is_high != result->chipset->idles_high;
    result->ends_unknown = lane->is_unknown;
    result->too_coarse = lane->bounds.too_coarse || lost_pulses_explain_errors(lane);
    result->may_misread = sampling_explains_wrong_bits(lane);
    result->unsure_bits = has_unsure_bits(lane);
    result->unresolved =
        result->may_misread || !is_resolved(lane, WS_TIME_T0H) || !is_resolved(lane, WS_TIME_T1H);
    result->histogram = lane->histogram;
    result->first_one_bin = histogram_bin(lane->bounds.one_from);
    result->sample = (const void *)lane->sample->data;
    result->sample_count = lane->sample->len;

    tally_t unusual_lengths = ws_unusual_lengths(lane);
    if (!result->too_coarse)
        list_findings(lane, &unusual_lengths);

    if (result->finding_count && result->findings[0].is_error)
        result->verdict = WS_FAIL;
    else if (result->too_coarse || result->unresolved || !result->pixels)
        result->verdict = WS_INCONCLUSIVE;
    else
        result->verdict = WS_PASS;
}
