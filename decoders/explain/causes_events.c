/* Causes of faults that come now and then, found from where and when they recur. */
#include "inquiry.h"

static bool is_too_long(const ws_result_t *lane, const ws_finding_t *finding)
{
    const ws_kind_info_t *kind = ws_kind_info(finding->kind);
    if (kind->counts != WS_COUNTS_TIMES)
        return finding->kind != WS_GLITCH;
    /* A 0 that is stretched past the midpoint reads as a short 1. */
    bool may_be_long_zero = finding->kind == WS_T1H && !ws_finding(lane, WS_GLITCH) &&
                            lane->times[WS_TIME_T0H].count > 8 * lane->times[WS_TIME_T1H].count;
    return may_be_long_zero ||
           finding->worst.value > lane->times[kind->time].window.min_ns * WAVE_NS;
}

bool ws_cause_first_pulse(const inquiry_t *inquiry)
{
    const ws_finding_t *finding = inquiry->finding;
    const ws_instance_t *first = &finding->first;
    bool is_once = finding->count == 1 && finding->kind != WS_PIXEL;
    if (first->place.led || first->place.bit || first->missing ||
        first->place.region == WS_IN_CUT_LED || first->place.region == WS_IN_TRAILER ||
        !(finding->spacing.same_place || is_once))
        return false;
    if (finding->kind == WS_PIXEL && !ws_differs_in_first_bit(inquiry->lane, first))
        return false;
    WHY(inquiry, "It is the frame's first pulse, so the pin or the peripheral is likely still "
                 "being set up, or the code is not yet in the cache.");
    FIX(inquiry, "Send some idle time before the first bit, or run that code from RAM.");
    return true;
}

/* A steady bit rate makes a timer recur with the data too, but seldom at a whole byte. */
static bool recurs_with_data(const ws_result_t *lane, const ws_finding_t *finding)
{
    const ws_spacing_t *spacing = &finding->spacing;
    /* In a frame that is cut at both ends, the places say nothing of where its bytes end. */
    bool ends_byte = lane->starts_cut && !lane->uncut_frames ? spacing->bits % 8 == 0
                                                             : finding->first.place.bit % 8 == 7;
    if (spacing->same_place || (spacing->bits && (!spacing->time || ends_byte)))
        return true;
    /* The data decides which of such lows follow a 0, so those come at no even spacing. */
    if (!spacing->time && (spacing->same_bit || spacing->same_bit_of_byte))
        return true;
    bool ends_led = finding->first.place.bit == lane->led_bits - 1;
    return is_pause(finding) && ends_led && !spacing->time && finding->count < 3;
}

static bool is_long_low(const ws_result_t *lane, const ws_finding_t *finding)
{
    return (finding->kind == WS_T0L || finding->kind == WS_T1L || finding->kind == WS_PERIOD) &&
           is_too_long(lane, finding);
}

/* One pause is a T0L, a T1L or a period, as the data has it. The commonest shows how it recurs. */
static const ws_finding_t *commonest_view(const ws_result_t *lane, const ws_finding_t *finding)
{
    const ws_finding_t *best = finding;
    for (const ws_finding_t *at = lane->findings; at < lane->findings + lane->finding_count; at++) {
        if (is_long_low(lane, finding) && is_long_low(lane, at) && at->count > best->count &&
            ABS(at->worst.value - finding->worst.value) <= lane->shape.median_period &&
            at->first.place.bit % 8 == finding->first.place.bit % 8)
            best = at;
    }
    return best;
}

bool ws_cause_transfer_gap(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    const ws_finding_t *finding = commonest_view(lane, inquiry->finding);
    if (ws_is_systematic(lane, finding) || !recurs_with_data(lane, finding))
        return false;
    if (finding->spacing.bits ? finding->spacing.bits <= lane->led_bits
                              : finding->spacing.same_bit_of_byte && !finding->spacing.same_place &&
                                    3 * finding->count > lane->pixels) {
        WHY(inquiry, "It recurs with the data: the driver is late in fetching each byte or pixel.");
        FIX(inquiry, "Prepare the next one while this one is being sent.");
        return true;
    }
    WHY(inquiry, "It %s, so one buffer or transfer likely ends there and the next starts late.",
        finding->count > 1 ? "recurs with the data" : "comes at the end of an LED");
    if (!lane->leds && lane->frames == 1 && finding->spacing.bits &&
        finding->spacing.bits % lane->led_bits == 0)
        WHY(inquiry, " Frames with too short a reset look the same; --leds tells them apart.");
    FIX(inquiry, "Send the frame as one transfer, or queue the next before this one ends.");
    return true;
}

static const char interrupt_fix[] = "Mask interrupts while sending, or use a peripheral with DMA.";

bool ws_cause_timer_interrupt(const inquiry_t *inquiry)
{
    const ws_finding_t *finding = inquiry->finding;
    if (ws_is_systematic(inquiry->lane, finding) || !finding->spacing.time)
        return false;
    WHY(inquiry, "It recurs with time, so a timer interrupt or the scheduler's tick likely holds "
                 "up the driver.");
    FIX(inquiry, "%s", interrupt_fix);
    return true;
}

bool ws_cause_interrupt(const inquiry_t *inquiry)
{
    const ws_finding_t *finding = inquiry->finding;
    if (finding->first.never_ends || !is_too_long(inquiry->lane, finding))
        return false;
    WHY(inquiry, "Something holds up the driver at no fixed place: likely an interrupt, Wi-Fi or "
                 "slow memory.");
    FIX(inquiry, "%s", interrupt_fix);
    return true;
}

bool ws_cause_noise(const inquiry_t *inquiry)
{
    if (!has_runt(inquiry->lane, inquiry->finding))
        return false;
    WHY(inquiry, "Runts come at no fixed place, which is like noise on the wire or at the probe.");
    FIX(inquiry, "Check the ground of the probe and of the strip, and keep the data wire away "
                 "from switching loads.");
    return true;
}
