/* Causes of widths that are wrong throughout. */
#include "inquiry.h"
#include "ws/diagnosis.h"

#define NEAR_LIMIT (10 * WAVE_NS + WAVE_NS / 2)
/* Less than this between the deciles, beyond what sampling adds, is no jitter. */
#define LEAST_SPREAD (15 * WAVE_NS)
#define MOST_PARTS_NAMED 3

static const ws_times_t *times_of(const ws_result_t *lane, const ws_finding_t *finding)
{
    return &lane->times[ws_kind_info(finding->kind)->time];
}

static bool is_about_highs(const ws_finding_t *finding)
{
    return finding->kind == WS_T0H || finding->kind == WS_T1H;
}

/* How far a time is outside a window; 0 or less if it is inside. */
static wave_time_t excess_of(wave_time_t time, ledsim_window_t window)
{
    wave_time_t over = window.max_ns ? time - window.max_ns * WAVE_NS : -time;
    return MAX(window.min_ns * WAVE_NS - time, over);
}

bool ws_is_systematic(const ws_result_t *lane, const ws_finding_t *finding)
{
    if (ws_kind_info(finding->kind)->counts != WS_COUNTS_TIMES)
        return false;
    const ws_times_t *times = times_of(lane, finding);
    /* A width near the border between a 0 and a 1 is sampled now as one, now as the other. */
    const ws_times_t *others = &lane->times[finding->kind == WS_T0H ? WS_TIME_T1H : WS_TIME_T0H];
    if (is_about_highs(finding) && others->count > finding->count &&
        ABS(finding->worst.value - ws_mean(others)) <= lane->resolution)
        return true;
    /* A few stretched zeros in a black frame are all the ones that there are. */
    if (finding->count * 50 < lane->bits && times->count < lane->led_bits / 2)
        return false;
    /* Sampling makes only some of the pulses of a wrong width surely wrong. */
    bool is_usual = ABS(finding->worst.value - ws_mean(times)) <= lane->resolution + WAVE_NS;
    return 2 * finding->count >= times->count || (is_usual && times->count > finding->count);
}

/* The wrong pulses must be the tail of the spread, and not a group of their own. */
static bool is_spread_to(const ws_result_t *lane, const ws_readings_t *readings, wave_time_t worst)
{
    wave_time_t spread = readings->high_decile - readings->low_decile;
    wave_time_t range = readings->max - readings->min;
    bool is_wide = spread >= lane->resolution + LEAST_SPREAD ||
                   (spread && range > 2 * lane->resolution + LEAST_SPREAD);
    bool is_one_group = readings->width_count > 2 &&
                        readings->widest_hole <= MAX(lane->resolution + WAVE_NS, spread / 2);
    return readings->count >= lane->led_bits / 2 && is_wide && is_one_group &&
           ABS(worst - readings->median) <= 2 * spread + lane->resolution;
}

/* In a frame of one colour, the far tail of the spread reads as the other value. */
static bool is_tail_of_other_value(const ws_result_t *lane, const ws_finding_t *finding)
{
    const ws_readings_t *own = &lane->highs[finding->kind == WS_T1H].readings;
    const ws_readings_t *other = &lane->highs[finding->kind != WS_T1H].readings;
    return is_about_highs(finding) && other->count > 2 * own->count &&
           is_spread_to(lane, other, own->median);
}

bool ws_cause_jitter(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    const ws_finding_t *finding = inquiry->finding;
    bool is_tail = is_tail_of_other_value(lane, finding);
    bool is_of_ones = finding->kind == WS_T1H || finding->kind == WS_T1L ||
                      (finding->kind == WS_PERIOD && !lane->highs[0].readings.count);
    const ws_times_t *times =
        is_tail ? &lane->times[is_of_ones ? WS_TIME_T0H : WS_TIME_T1H] : times_of(lane, finding);
    ws_readings_t readings = lane->highs[is_of_ones].readings;
    wave_time_t offset = is_about_highs(finding) ? 0 : readings.median - ws_mean(times);
    if (excess_of(ws_mean(times), times->window) > 0 ||
        !(is_tail || is_spread_to(lane, &readings, finding->worst.value + offset)))
        return false;
    WHY(inquiry,
        "The edges jitter: the mean of %s is inside the window, but the widths spread from %s to "
        "%s.",
        wave_show_time(ws_mean(times) / WAVE_NS * WAVE_NS).text, wave_show_time(times->min).text,
        wave_show_time(times->max).text);
    FIX(inquiry, "Time the pulses in hardware, from a whole-number divider. If they already are, "
                 "look for slow or noisy edges at the probe.");
    return true;
}

bool ws_cause_on_the_limit(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    const ws_finding_t *finding = inquiry->finding;
    const ws_times_t *times = times_of(lane, finding);
    bool mean_tells = lane->resolution && times->max - times->min <= lane->resolution + WAVE_NS;
    wave_time_t excess =
        excess_of(mean_tells ? ws_mean(times) : finding->worst.value, times->window);
    if (excess > NEAR_LIMIT)
        return false;
    WHY(inquiry, "%s just past the limit, by 10 ns or less, which few real parts will notice.",
        mean_tells ? "The mean of the readings is" : "It is");
    g_autoptr(GPtrArray) names = ws_family_names(inquiry->check, lane, WS_PASS);
    g_autofree char *list = ws_join_names(names, 8);
    if (names->len && is_about_highs(finding))
        WHY(inquiry, " The high times are inside the windows of %s.", list);
    FIX(inquiry, "To meet this datasheet, move it a little toward the middle of its window.");
    return true;
}

/* The parts that the lane seems meant for, the likeliest first. */
static GPtrArray *likely_parts(const inquiry_t *inquiry)
{
    GPtrArray *parts = ws_other_parts(inquiry);
    for (guint i = parts->len; i-- > 0;) {
        if (!ws_seems_meant_for(inquiry->lane, parts->pdata[i]))
            g_ptr_array_remove_index(parts, i);
    }
    return parts;
}

static void suggest_among(const inquiry_t *inquiry, const GPtrArray *parts)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    bool has_advised = false;
    for (guint i = 0; i < MIN(parts->len, MOST_PARTS_NAMED); i++) {
        ws_change_t change = {.chipset = parts->pdata[i]};
        if (!ws_change_mends(inquiry, &change) && inquiry->check->was_tried)
            continue;
        g_ptr_array_add(names, (void *)change.chipset->name);
        g_autofree char *condition =
            g_strconcat("the strip's part is ", change.chipset->name, NULL);
        has_advised = has_advised || ws_advise(inquiry, condition, &change);
    }
    g_autofree char *list = ws_join_names(names, MOST_PARTS_NAMED);
    if (names->len)
        WHY(inquiry, " It fits %s.", list);
}

void ws_suggest_other_part(const inquiry_t *inquiry)
{
    g_autoptr(GPtrArray) parts = likely_parts(inquiry);
    suggest_among(inquiry, parts);
}

static void say_proper_highs(const inquiry_t *inquiry)
{
    const ledsim_chipset_t *chipset = inquiry->lane->chipset;
    FIX(inquiry, "Make a 0 high for %s, and a 1 for %s.", ws_show_window(chipset->t0h).text,
        ws_show_window(chipset->t1h).text);
}

static bool is_wrong_throughout(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    const ws_finding_t *finding = inquiry->finding;
    /* Another part's 1 may read as a 0 here, among the right ones. */
    bool is_common = finding->count >= lane->led_bits / 2 && 50 * finding->count >= lane->bits &&
                     lane->shape.upright.count == 2;
    return ws_is_systematic(lane, finding) || is_common;
}

bool ws_cause_wrong_part(const inquiry_t *inquiry)
{
    g_autoptr(GPtrArray) parts = likely_parts(inquiry);
    bool has_other_rate = !ws_bit_rate_suits(inquiry->lane, inquiry->lane->chipset);
    ws_kind_t kind = inquiry->finding->kind;
    bool is_framing = !is_about_highs(inquiry->finding);
    if (is_framing ? inquiry->finding->count < inquiry->lane->uncut_frames
                   : !parts->len || !(is_wrong_throughout(inquiry) || has_other_rate))
        return false;
    WHY(inquiry, "The driver is set for another part than %s.", inquiry->lane->chipset->name);
    if (is_framing)
        FIX(inquiry, "Send its %s %s each frame.", ws_kind_name(kind),
            kind == WS_TRAILER ? "at the end of" : "before");
    else
        say_proper_highs(inquiry);
    suggest_among(inquiry, parts);
    return true;
}

bool ws_cause_timing(const inquiry_t *inquiry)
{
    if (!is_wrong_throughout(inquiry))
        return false;
    g_autofree char *name = ws_shell_word(inquiry->lane->chipset->name);
    WHY(inquiry, "The driver's own timing is outside the window.");
    say_proper_highs(inquiry);
    FIX(inquiry, " `ledsim plan --chipset %s` lists clocks that can.", name);
    return true;
}

/* At a wrong clock, one width can move into the other's window, and only the lows then show it. */
static bool may_be_other_value(const ws_result_t *lane, double factor, bool is_one)
{
    wave_time_t width = (wave_time_t)((double)lane->shape.upright.width[0] / factor);
    return lane->shape.upright.count == 1 &&
           excess_of(width, is_one ? lane->chipset->t0h : lane->chipset->t1h) <= 0;
}

bool ws_cause_bit_rate(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    const ws_finding_t *finding = inquiry->finding;
    const ws_times_t *periods = &lane->times[WS_TIME_PERIOD];
    if (!ws_is_systematic(lane, finding) || !periods->count)
        return false;
    bool is_short = finding->worst.value < times_of(lane, finding)->window.min_ns * WAVE_NS;
    WHY(inquiry, "Bits run at %.0f kHz, which leaves too %s time after the pulse.",
        (double)WAVE_MS / (double)ws_mean(periods), is_short ? "little" : "much");
    double factor = (double)ws_mean(periods) / (double)ws_nominal_period(lane->chipset);
    bool is_white = lane->times[WS_TIME_T1H].count > lane->times[WS_TIME_T0H].count;
    if (may_be_other_value(lane, factor, is_white)) {
        WHY(inquiry,
            " Every bit reads as a %d, as would a %s frame with every width %.2f times what it "
            "should be.",
            is_white, is_white ? "black" : "white", factor);
        FIX(inquiry, "If the strip should not be %s, check the clock. Otherwise keep",
            is_white ? "white" : "black");
    } else {
        FIX(inquiry, "Keep");
    }
    FIX(inquiry, " the pulses, and make the %s %s.",
        finding->kind == WS_PERIOD ? "bit" : "low after them", is_short ? "longer" : "shorter");
    return true;
}
