#include "choice.h"

#include "check.h"

#include <math.h>
#include <string.h>

/* Lists of chipsets repeat, so later lanes seldom bring a new one. */
#define MOST_PARTS_TRIED 64
#define MOST_LEADERS 64
/* Fewer than this cannot show that they are evenly spaced. */
#define FEWEST_SPACED_RESTS 3

static bool is_within(double factor, wave_time_t time, wave_time_t model)
{
    return (double)time <= factor * (double)model && (double)model <= factor * (double)time;
}

static bool is_near_window(wave_time_t width, ledsim_window_t window, double factor)
{
    return factor * (double)width >= window.min_ns * (double)WAVE_NS &&
           (!window.max_ns || (double)width <= factor * window.max_ns * WAVE_NS);
}

static bool is_near_a_window(wave_time_t width, const ledsim_chipset_t *chipset, double factor)
{
    return is_near_window(width, chipset->t0h, factor) ||
           is_near_window(width, chipset->t1h, factor);
}

/* Whether LED data that is sound in itself can have that finding. */
static bool is_no_blemish(const ws_result_t *result, const ws_finding_t *finding)
{
    switch (finding->kind) {
    case WS_FRAME_LENGTH:
    case WS_PIXEL:
    case WS_RESET:
    case WS_NO_LATCH:
        return true;
    case WS_UNKNOWN_LEVEL:
        return !finding->is_error;
    case WS_T0L:
    case WS_T1L:
        /* The low of a bit that was misread is held to the wrong window. */
        return result->unsure_bits;
    default:
        return false;
    }
}

/* Whether it has whole frames, and nothing wrong that --leds or --expect does not decide. */
static bool is_healthy(const ws_result_t *result)
{
    for (size_t i = 0; i < result->finding_count; i++) {
        if (!is_no_blemish(result, &result->findings[i]))
            return false;
    }
    return result->pixels && (result->uncut_frames || result->shape.upright.count == 2);
}

/* A serial clock can meet a loose datasheet, but it is square, and seldom at an LED's own rate. */
static bool may_be_clock(const ws_result_t *result)
{
    const ws_widths_t *widths = &result->shape.upright;
    return widths->count == 1 && is_within(1.1, 2 * widths->width[0], widths->period[0]) &&
           !is_within(1.15, widths->period[0], ws_nominal_period(result->chipset));
}

/* Whether the one width is a black strip's or a white one's. A square wave is neither, and long
 * highs are PWM or a clock unless they make whole frames. */
static bool is_one_color(const ws_result_t *result, const ws_widths_t *widths,
                         const ledsim_chipset_t *chipset)
{
    double slack = 1 + (double)result->resolution / (double)MAX(widths->width[0], 1);
    /* A timer's output at 1 MHz has no frames. */
    double tolerance = result->uncut_frames ? 1.25 : 1.2;
    if (widths->count != 1 || !is_within(tolerance, widths->period[0], ws_nominal_period(chipset)))
        return false;
    if (5 * widths->width[0] < 2 * widths->period[0])
        return is_near_window(widths->width[0], chipset->t0h, slack);
    size_t led_bits = strlen(chipset->order) * chipset->bits_per_channel;
    return 20 * widths->width[0] > 11 * widths->period[0] && result->uncut_frames &&
           (!ws_finding(result, WS_PARTIAL_PIXEL) || result->frame_bits_gcd % led_bits == 0) &&
           is_near_window(widths->width[0], chipset->t1h, slack);
}

/* The first pass may have taken the channel for a lane of another part, so every part is tried. */
static bool is_plain_strip(const ledsim_check_t *check, const ws_result_t *result, size_t count)
{
    for (size_t i = 0; i < MIN(count, MOST_PARTS_TRIED); i++) {
        const ledsim_chipset_t *chipset = ws_check_lane(check, i, i).chipset;
        bool is_upside_down = chipset->idles_high != result->chipset->idles_high;
        const ws_widths_t *widths =
            is_upside_down ? &result->shape.inverted : &result->shape.upright;
        if (result->shape.rests_high == is_upside_down && is_one_color(result, widths, chipset))
            return true;
    }
    return false;
}

/* Jitter or ringing can blur the two widths, and leave the beat. */
static bool is_blurred_data(const ws_result_t *result)
{
    const ws_shape_t *shape = &result->shape;
    return !shape->upright.count && shape->has_steady_period && !shape->rests_high &&
           result->uncut_frames && is_near_a_window(shape->median_high, result->chipset, 2) &&
           is_within(1.5, shape->median_period, ws_nominal_period(result->chipset));
}

static sign_t own_sign(const ledsim_check_t *check, const channel_t *channel, size_t count)
{
    const ws_result_t *result = channel->result;
    const ws_shape_t *shape = &result->shape;
    bool has_two_widths = shape->upright.count == 2 || shape->inverted.count == 2;
    if (result->signal != WS_SIGNAL_LED)
        return result->signal == WS_SIGNAL_SLOW && has_two_widths && shape->beat ? SIGN_DATA
                                                                                 : SIGN_NONE;
    if (has_two_widths || is_blurred_data(result))
        return SIGN_DATA;
    if (channel->is_healthy && !may_be_clock(result)) {
        bool has_both = result->times[WS_TIME_T0H].count && result->times[WS_TIME_T1H].count;
        return has_both ? SIGN_DATA : SIGN_ONE_WIDTH;
    }
    return is_plain_strip(check, result, count) ? SIGN_ONE_WIDTH : SIGN_NONE;
}

static wave_time_t beat_of(const ws_shape_t *shape)
{
    return shape->upright.count ? shape->upright.period[0] : shape->median_period;
}

/* Lanes on one bus start their frames together, and those that take turns keep one frame rate.
 * Bursts of another signal do neither, nor do they end on a whole LED. */
static bool shares_frames(const ws_result_t *result, const ws_result_t *lane)
{
    wave_time_t slack = 8 * beat_of(&lane->shape);
    wave_time_t span = lane->last_frame_start - lane->first_frame_start;
    wave_time_t own_span = result->last_frame_start - result->first_frame_start;
    bool is_in_step = ABS(result->last_frame_start - lane->last_frame_start) <= slack ||
                      ABS(own_span - span) <= slack;
    return ABS((int64_t)(result->frames - lane->frames)) <= 1 + (int64_t)lane->frames / 8 &&
           !result->uncut_frames == !lane->uncut_frames &&
           (is_in_step || !ws_finding(result, WS_PARTIAL_PIXEL));
}

/* A strip that is inverted, or that idles high, rests once a frame like any other. So may an I2C
 * clock or a design's handshake, and so its pulses must be a bit's, one way up or the other, and
 * make whole LEDs. The rest itself may count as one more. */
static bool follows_upside_down(const ws_result_t *result, const ws_result_t *lane)
{
    const ws_widths_t *widths = &result->shape.upright;
    const ws_finding_t *rests = ws_finding(result, WS_STUCK_HIGH);
    if (!widths->count || !rests ||
        ABS((int64_t)(rests->count - lane->frames)) > 1 + (int64_t)lane->frames / 8)
        return false;
    bool has_whole_leds = rests->spacing.bits ? rests->spacing.bits % result->led_bits <= 1
                                              : rests->count < FEWEST_SPACED_RESTS;
    return has_whole_leds &&
           (is_near_a_window(widths->width[0], result->chipset, 1.02) ||
            is_near_a_window(widths->period[0] - widths->width[0], result->chipset, 1.02));
}

static bool follows(const ws_result_t *result, const ws_result_t *lane)
{
    const ws_shape_t *shape = &result->shape;
    wave_time_t beat = beat_of(&lane->shape);
    wave_time_t doubt = shape->upright.count && lane->shape.upright.count ? 0 : result->resolution;
    if (result->signal != WS_SIGNAL_LED || !result->pixels ||
        ABS(beat_of(shape) - beat) > doubt + beat / 10)
        return false;
    if (shape->rests_high && !lane->shape.rests_high)
        return follows_upside_down(result, lane);
    wave_time_t width = shape->upright.count ? shape->upright.width[0] : shape->median_high;
    return is_near_a_window(width, result->chipset, 2) &&
           shape->rests_high == lane->shape.rests_high && shares_frames(result, lane);
}

static void find_followers(channel_t *channels, size_t count)
{
    unsigned leaders = 0;
    for (size_t lane = 0; lane < count && leaders < MOST_LEADERS; lane++) {
        if (channels[lane].sign <= SIGN_FOLLOWS_A_LANE)
            continue;
        leaders++;
        for (channel_t *channel = channels; channel < channels + count; channel++) {
            if (!channel->sign && channel->role != ROLE_TWIN &&
                follows(channel->result, channels[lane].result))
                channel->sign = SIGN_FOLLOWS_A_LANE;
        }
    }
}

static size_t count_role(const channel_t *channels, size_t count, role_t role)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += channels[i].role == role;
    return found;
}

static bool is_silent(const channel_t *channel)
{
    return channel->role == ROLE_OTHER && channel->result->signal == WS_SIGNAL_CONSTANT;
}

static size_t count_silent(const channel_t *first, const channel_t *end)
{
    size_t found = 0;
    for (; first < end; first++)
        found += is_silent(first);
    return found;
}

/* Where lanes are missing, other channels stand for them if there is no doubt which: all the
 * doubtful and silent ones, or else the silent ones between the lanes. Later lanes then keep their
 * numbers. */
static void fill_missing_lanes(channel_t *channels, size_t count, size_t required)
{
    size_t lanes = count_role(channels, count, ROLE_LANE);
    channel_t *end = channels + count;
    channel_t *first = channels;
    channel_t *last = end;
    while (first < last && first->role != ROLE_LANE)
        first++;
    while (last > first && last[-1].role != ROLE_LANE)
        last--;
    size_t silent = count_silent(channels, end);
    size_t doubtful = count_role(channels, count, ROLE_DOUBTFUL);
    bool takes_doubtful = lanes + doubtful + silent <= required;
    bool takes_silent = lanes + silent <= required;
    bool takes_between = lanes + count_silent(first, last) <= required;
    for (channel_t *channel = channels; channel < end; channel++) {
        bool is_between = channel > first && channel < last;
        if ((channel->role == ROLE_DOUBTFUL && takes_doubtful) ||
            (is_silent(channel) && (takes_silent || (takes_between && is_between))))
            channel->role = ROLE_LANE;
    }
}

void ws_choose_lanes(const ledsim_check_t *check, channel_t *channels, size_t count)
{
    ws_find_twins(channels, count);
    for (channel_t *channel = channels; channel < channels + count; channel++) {
        channel->is_healthy = is_healthy(channel->result) && !channel->result->too_coarse;
        channel->sign = channel->role == ROLE_TWIN ? SIGN_NONE : own_sign(check, channel, count);
    }
    find_followers(channels, count);
    ws_overrule_internals(channels, count);

    bool has_lane = false;
    for (size_t i = 0; i < count; i++)
        has_lane |= channels[i].sign != SIGN_NONE;
    for (channel_t *channel = channels; channel < channels + count; channel++) {
        if (channel->sign || channel->role != ROLE_LANE)
            continue;
        /* Where pulses may be missing, a lane cannot show its signs. */
        if (channel->result->signal != WS_SIGNAL_LED)
            channel->role = ROLE_OTHER;
        else if (has_lane && !channel->result->too_coarse)
            channel->role = ROLE_DOUBTFUL;
    }
    fill_missing_lanes(channels, count, check->settings.required_lanes);
}
