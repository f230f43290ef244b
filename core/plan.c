#include "ledsim/plan.h"

#include "clock_math.h"
#include "ledsim/port.h"
#include "minmax.h"
#include "pixels.h"
#include "plan_buffers.h"
#include "timing.h"

enum {
    /* The search tries slots of 1 to 80 times 12.5 ns, since every divider can come close to those.
     */
    SEARCH_BASE_HZ = 80000000,
    SEARCH_STEPS = 80,
    /* A faster clock is tried only if no slower one works, as it takes much memory and bandwidth.
     */
    LAST_RESORT_ABOVE_HZ = 20000000,
    /* This is more than one sample at 24 MHz, so further margin is not worth a faster clock. */
    ENOUGH_MARGIN_PS = 50000,
    /* The score for low times that all fit, which outweighs any margin. */
    LOWS_FIT_SCORE = 1 << 24,
    /* If the usual clock does not work, the search is finer. It tries this rate, which every source
     * divides, over each number from 480 down to 12: that is 1 to 40 MHz. */
    FINE_BASE_HZ = 480000000,
    FINE_MAX_STEPS = 480,
    FINE_MIN_STEPS = 12,
    /* Some parts latch after a pause this long, whatever reset time their datasheets give. */
    LATCHING_PAUSE_NS = 20000,
};

typedef struct {
    const ledsim_port_t *port;
    const ledsim_plan_options_t *options;
    const ledsim_strip_t *strips;
    unsigned buffer_count;
} request_t;

static bool options_are_valid(const ledsim_plan_options_t *options)
{
    uint32_t speed = options->overclock_permille;
    return (!speed || (speed >= 100 && speed <= 10000)) && options->latch_us <= LEDSIM_MAX_LATCH_US;
}

/* Checks each strip, and fills the parts of the plan that do not depend on the clock. */
static ledsim_status_t describe_lanes(const request_t *request, ledsim_plan_t *plan)
{
    uint32_t latch_us = LEDSIM_DEFAULT_LATCH_US;
    for (unsigned i = 0; i < LEDSIM_MAX_LANES; i++) {
        const ledsim_strip_t *strip = &request->strips[i];
        if (!strip->leds)
            continue;
        plan->failed_lane = (int)i;
        if (i >= request->port->max_lanes)
            return LEDSIM_ERR_LANE;
        ledsim_status_t status = ledsim_describe_strip(strip, &plan->lanes[i]);
        if (status)
            return status;
        if (strip->chipset->idles_high && !request->port->can_idle_high)
            return LEDSIM_ERR_IDLE_HIGH;
        plan->idle_high |= (uint32_t)strip->chipset->idles_high << i;
        plan->lane_count = i + 1;
        plan->wire_bytes = ledsim_max(plan->wire_bytes, plan->lanes[i].wire_bytes);
        latch_us = ledsim_max(latch_us, strip->chipset->reset_min_us);
        latch_us = ledsim_max(latch_us, strip->chipset->fastled_reset_us);
    }
    plan->failed_lane = -1;
    plan->latch_us = request->options->latch_us ? request->options->latch_us : latch_us;
    return plan->lane_count ? LEDSIM_OK : LEDSIM_ERR_STATE;
}

static ledsim_status_t choose_lane_slots(const request_t *request, uint32_t clock_hz,
                                         ledsim_plan_t *plan)
{
    const ledsim_port_t *port = request->port;
    const ledsim_plan_options_t *options = request->options;
    ledsim_timing_rules_t rules = {
        .bit_slots = {port->encoder->min_bit_slots, port->encoder->max_bit_slots},
        .speed_permille = options->overclock_permille ? options->overclock_permille : 1000,
    };
    plan->failed_lane = -1;
    if (options->bit_slots) {
        if (options->bit_slots < rules.bit_slots.min || options->bit_slots > rules.bit_slots.max)
            return LEDSIM_ERR_SLOTS;
        rules.bit_slots = (ledsim_range_t){options->bit_slots, options->bit_slots};
    }
    if (clock_hz < LEDSIM_MIN_CLOCK_HZ || port->ops->clock(port, clock_hz, &rules.clock))
        return LEDSIM_ERR_CLOCK;

    plan->request_hz = clock_hz;
    plan->clock = rules.clock;
    plan->bit_slots = 0;
    for (unsigned i = 0; i < plan->lane_count; i++) {
        const ledsim_strip_t *strip = &request->strips[i];
        if (!strip->leds)
            continue;
        ledsim_slots_t slots;
        ledsim_status_t status = ledsim_choose_slots(strip, &rules, &slots);
        if (status) {
            plan->failed_lane = (int)i;
            return status;
        }
        plan->lanes[i].zero_slots = (uint8_t)slots.zero;
        plan->lanes[i].one_slots = (uint8_t)slots.one;
        plan->lanes[i].margin_ps = ledsim_high_margin_ps(strip->chipset, &rules.clock, &slots);
        plan->bit_slots = ledsim_max(plan->bit_slots, slots.bit);
    }
    return LEDSIM_OK;
}

/* Scores a clock as `auto` ranks slot counts: first by whether all low times fit, and then by the
 * worst lane's margin. Higher is better. */
static int64_t score_clock(const request_t *request, const ledsim_plan_t *plan)
{
    bool lows_fit = true;
    int32_t margin_ps = ENOUGH_MARGIN_PS;
    for (unsigned i = 0; i < plan->lane_count; i++) {
        const ledsim_lane_plan_t *lane = &plan->lanes[i];
        if (!lane->wire_bytes)
            continue;
        ledsim_slots_t slots = {lane->zero_slots, lane->one_slots, plan->bit_slots};
        lows_fit = lows_fit && ledsim_lows_fit(request->strips[i].chipset, &plan->clock, &slots);
        margin_ps = lane->margin_ps < margin_ps ? lane->margin_ps : margin_ps;
    }
    return (int64_t)margin_ps + (lows_fit ? LOWS_FIT_SCORE : 0);
}

/* Returns the clock with the best score, and the slowest of them if several tie. If no clock works,
 * returns the port's default, so that the caller reports the error at that clock. */
static uint32_t search_clock_hz(const request_t *request, ledsim_plan_t *scratch)
{
    uint32_t best_hz = request->port->default_clock_hz;
    int64_t best_score = INT64_MIN;
    for (uint32_t steps = SEARCH_STEPS; steps > 0; steps--) {
        uint32_t clock_hz = SEARCH_BASE_HZ / steps;
        if (clock_hz > LAST_RESORT_ABOVE_HZ && best_score != INT64_MIN)
            break;
        if (choose_lane_slots(request, clock_hz, scratch) != LEDSIM_OK)
            continue;
        int64_t score = score_clock(request, scratch);
        if (score > best_score) {
            best_score = score;
            best_hz = clock_hz;
        }
    }
    return best_hz;
}

static ledsim_status_t choose_timing(const request_t *request, ledsim_plan_t *plan)
{
    if (request->options->clock_hz)
        return choose_lane_slots(request, request->options->clock_hz, plan);
    ledsim_status_t status = choose_lane_slots(request, request->port->default_clock_hz, plan);
    if (status != LEDSIM_ERR_WINDOWS)
        return status;
    return choose_lane_slots(request, search_clock_hz(request, plan), plan);
}

/* A gap follows a bit's low time, which is longest after a 0. */
static void set_gap_limit(const request_t *request, ledsim_plan_t *plan)
{
    plan->gap_limit_ns = UINT32_MAX;
    for (unsigned i = 0; i < plan->lane_count; i++) {
        if (!request->strips[i].leds)
            continue;
        const ledsim_chipset_t *chipset = request->strips[i].chipset;
        uint32_t allowed_ns = ledsim_max(chipset->t0l.max_ns, chipset->t1l.max_ns);
        uint32_t pause_ns =
            ledsim_min(ledsim_max(allowed_ns, LATCHING_PAUSE_NS), chipset->reset_min_us * 1000u);
        uint32_t low_slots = plan->bit_slots - plan->lanes[i].zero_slots;
        uint32_t low_ns =
            (uint32_t)(ledsim_pulse_ps(&plan->clock, low_slots, LEDSIM_ROUND_UP) / 1000);
        plan->gap_limit_ns =
            ledsim_min(plan->gap_limit_ns, pause_ns - ledsim_min(pause_ns, low_ns));
    }
}

/* The driver pauses for as much of the latch as the bus does not send. Both roundings err towards a
 * longer time. */
static ledsim_status_t set_frame_times(ledsim_plan_t *plan)
{
    const ledsim_layout_t *layout = &plan->layout;
    uint64_t sent_us = ledsim_duration_us(&plan->clock, layout->latch_slots, LEDSIM_ROUND_DOWN);
    plan->pause_us = sent_us < plan->latch_us ? plan->latch_us - (uint32_t)sent_us : 0;
    uint64_t frame_us =
        ledsim_duration_us(&plan->clock, layout->frame_slots, LEDSIM_ROUND_UP) + plan->pause_us;
    plan->frame_us = (uint32_t)frame_us;
    /* The driver's time-out is more than twice the frame's time, and must fit in 32 bits. */
    return frame_us <= UINT32_MAX / 4 ? LEDSIM_OK : LEDSIM_ERR_TOO_LONG;
}

/* Completes a plan whose slots have been chosen. */
static ledsim_status_t lay_out(const request_t *request, ledsim_plan_t *plan)
{
    plan->layout = (ledsim_layout_t){0};
    ledsim_status_t status = request->port->encoder->lay_out(request->port, plan);
    if (status)
        return status;
    uint32_t max_bytes = request->options->max_buffer_bytes;
    if (max_bytes && plan->layout.buffer_bytes > max_bytes)
        return LEDSIM_ERR_NO_MEMORY;
    set_gap_limit(request, plan);
    return set_frame_times(plan);
}

static bool is_doubted(const request_t *request, const ledsim_plan_t *plan)
{
    const ledsim_port_t *port = request->port;
    return port->ops->doubts && port->ops->doubts(port, plan, request->buffer_count);
}

static int32_t least_margin_ps(const ledsim_plan_t *plan)
{
    int32_t least = INT32_MAX;
    for (unsigned i = 0; i < plan->lane_count; i++) {
        if (plan->lanes[i].wire_bytes && plan->lanes[i].margin_ps < least)
            least = plan->lanes[i].margin_ps;
    }
    return least;
}

/* Returns the best clock at which the whole plan works, or 0. One that the port doubts counts only
 * if `any_will_do`, and then as a last resort. Of equal scores the slowest wins, unless a faster
 * clock has more margin with no more slots a bit. */
static uint32_t search_working_hz(const request_t *request, bool any_will_do,
                                  ledsim_plan_t *scratch)
{
    struct {
        uint32_t clock_hz, bit_slots;
        int32_t score, margin_ps;
    } best = {.score = INT32_MIN};
    for (uint32_t steps = FINE_MAX_STEPS; steps >= FINE_MIN_STEPS; steps--) {
        uint32_t clock_hz = FINE_BASE_HZ / steps;
        if (choose_lane_slots(request, clock_hz, scratch))
            continue;
        int32_t margin_ps = least_margin_ps(scratch);
        if (margin_ps <= 0 || lay_out(request, scratch))
            continue;
        bool doubted = is_doubted(request, scratch);
        int32_t score = (int32_t)score_clock(request, scratch) - (doubted ? 2 * LOWS_FIT_SCORE : 0);
        bool wins_tie = scratch->bit_slots <= best.bit_slots && margin_ps > best.margin_ps;
        if ((doubted && !any_will_do) || score < best.score || (score == best.score && !wins_tie))
            continue;
        best.score = score;
        best.margin_ps = margin_ps;
        best.bit_slots = scratch->bit_slots;
        best.clock_hz = ledsim_clock_hz(&scratch->clock);
        /* The real rate is the plainer request, if it gives the same clock. */
        ledsim_clock_t again;
        if (request->port->ops->clock(request->port, best.clock_hz, &again) ||
            again.cycles != scratch->clock.cycles || again.slots != scratch->clock.slots)
            best.clock_hz = clock_hz;
    }
    return best.clock_hz;
}

/* With a clock of 0 this takes the one that the options give, or else the usual one. */
static ledsim_status_t plan_at(const request_t *request, uint32_t clock_hz, ledsim_plan_t *plan)
{
    ledsim_status_t status =
        clock_hz ? choose_lane_slots(request, clock_hz, plan) : choose_timing(request, plan);
    return status ? status : lay_out(request, plan);
}

ledsim_status_t ledsim_plan_buffers(const ledsim_port_t *port, const ledsim_plan_options_t *options,
                                    const ledsim_strip_t strips[LEDSIM_MAX_LANES],
                                    unsigned buffer_count, ledsim_plan_t *plan)
{
    if (!plan)
        return LEDSIM_ERR_ARGUMENT;
    *plan = (ledsim_plan_t){.failed_lane = -1};
    if (!port || !options || !strips || !options_are_valid(options))
        return LEDSIM_ERR_ARGUMENT;

    request_t request = {port, options, strips, buffer_count};
    ledsim_status_t status = describe_lanes(&request, plan);
    if (status)
        return status;
    status = plan_at(&request, 0, plan);
    bool clock_may_help = status == LEDSIM_ERR_WINDOWS || status == LEDSIM_ERR_TOO_LONG ||
                          status == LEDSIM_ERR_NO_MEMORY || (!status && is_doubted(&request, plan));
    if (options->clock_hz || !clock_may_help)
        return status;
    return plan_at(&request, search_working_hz(&request, status != LEDSIM_OK, plan), plan);
}

ledsim_status_t ledsim_plan(const ledsim_port_t *port, const ledsim_plan_options_t *options,
                            const ledsim_strip_t strips[LEDSIM_MAX_LANES], ledsim_plan_t *plan)
{
    return ledsim_plan_buffers(port, options, strips, 2, plan);
}
