/* Causes that make the whole signal wrong in one way. */
#include "byte_gap.h"
#include "inquiry.h"
#include "ws/diagnosis.h"

/* With one width there is no beat to tell by, but there is a count. From one rest to the next, an
 * inverted line has a low for each bit, and an upright one has one more before its first bit.
 * Failing that, black is far commoner than full white. */
static bool has_upright_bits(const ws_result_t *lane)
{
    const ws_shape_t *shape = &lane->shape;
    if (shape->beat != WS_BEAT_UNKNOWN)
        return shape->beat == WS_BEAT_LEADING;
    const ws_finding_t *rests = ws_finding(lane, WS_STUCK_HIGH);
    uint64_t lows = rests && rests->spacing.bits ? rests->spacing.bits : lane->edges / 2;
    if (lows % lane->led_bits <= 1)
        return lows % lane->led_bits;
    return 2 * shape->median_high <= shape->median_period;
}

static bool is_stuck_between_frames(const ws_result_t *lane, const ws_finding_t *stuck)
{
    const ws_place_t *place = &stuck->first.place;
    uint64_t leds = ws_proper_leds(lane);
    if (place->region == WS_IN_TRAILER)
        return stuck->first.value >= WS_DEFAULT_MAX_GAP && place->bit + 1 == lane->trailer.bits;
    bool opens_frame = !place->led && !place->bit;
    bool ends_frame = place->bit ? place->bit + 1 == lane->led_bits && place->led + 1 == leds
                                 : place->led == leds || !lane->leds;
    return stuck->first.value >= WS_DEFAULT_MAX_GAP && (opens_frame || ends_frame);
}

static bool rests_at_pulse_level(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    return inquiry->finding->kind == WS_INVERTED ||
           (is_stuck_between_frames(lane, inquiry->finding) &&
            inquiry->finding->first.value > 8 * lane->shape.median_period);
}

bool ws_cause_idles_high(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    bool is_upright = inquiry->finding->kind == WS_INVERTED ? has_upright_bits(lane)
                                                            : lane->shape.beat != WS_BEAT_TRAILING;
    if (!rests_at_pulse_level(inquiry) || !is_upright)
        return false;
    WHY(inquiry,
        "The bits are the right way up, but the pin floats or idles %s while the peripheral is "
        "not sending.",
        ws_pulse_level(lane));
    FIX(inquiry,
        "Hold the pin %s between frames: set the idle level, add a pull resistor, or pad the "
        "transfer with idle bytes.",
        ws_idle_level(lane));
    return true;
}

/* Only a preamble that matches shows that the data is for a part of the other polarity. */
static bool advise_opposite_part(const inquiry_t *inquiry)
{
    const ledsim_chipset_t *other = NULL;
    for (size_t i = 0; (other = ws_known_chipset(&inquiry->check->settings.rules, i)); i++) {
        if (other->idles_high != inquiry->lane->chipset->idles_high && other->preamble.length &&
            ws_advise(inquiry, "the strip is of a part that idles so, as its preamble suggests",
                      &(ws_change_t){.chipset = other}))
            return true;
    }
    return false;
}

bool ws_cause_inverted(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    if (!rests_at_pulse_level(inquiry))
        return false;
    WHY(inquiry, "The whole signal is upside down: %s idles %s, and its bits begin by going %s.",
        lane->chipset->name, ws_idle_level(lane), ws_pulse_level(lane));
    if (inquiry->check->settings.is_inverted) {
        FIX(inquiry, "The file itself has it the right way up, so do not invert it here.");
        return true;
    }
    FIX(inquiry, "Invert the driver's output, or take out the inverting stage.");
    if (!advise_opposite_part(inquiry))
        ws_advise(inquiry, "an inverter lies between the probe and the strip",
                  &(ws_change_t){.inverts = true});
    return true;
}

bool ws_cause_clock(const inquiry_t *inquiry)
{
    ws_clock_error_t error;
    if (!ws_clock_error(inquiry->lane, &error))
        return false;
    double rate_khz = (double)WAVE_MS / (double)error.period;
    WHY(inquiry,
        "The clock is off: %severy width is %.2f times what it should be, so bits run at %.0f kHz "
        "in place of %.0f kHz.",
        error.throughout ? "" : "for part of the capture ", error.factor, rate_khz,
        rate_khz * error.factor);
    if (!error.throughout) {
        FIX(inquiry, "Keep power management from changing the CPU or bus clock while it sends.");
        return true;
    }
    FIX(inquiry, "Check the divider, its source clock and the analyser's sample rate.");
    ws_suggest_other_part(inquiry);
    return true;
}

bool ws_cause_ringing(const inquiry_t *inquiry)
{
    const ws_finding_t *finding = inquiry->finding;
    const ws_result_t *lane = inquiry->lane;
    bool is_long = ws_kind_info(finding->kind)->counts == WS_COUNTS_TIMES &&
                   finding->worst.value > ws_mean(&lane->times[ws_kind_info(finding->kind)->time]);
    if (!lane->rings || is_long)
        return false;
    WHY(inquiry, "Edges ring: runt pulses come just after them.");
    FIX(inquiry, "Shorten the probe's ground lead. If it stays, put 33 to 330 ohms in series at "
                 "the driver, and run a ground wire beside the data wire.");
    return true;
}

bool ws_cause_byte_gap(const inquiry_t *inquiry)
{
    byte_gap_t gap;
    const ws_finding_t *finding = inquiry->finding;
    if (!ws_find_byte_gap(inquiry->lane, &gap) ||
        (is_pause(finding) && finding->first.value > 2 * gap.pause))
        return false;
    WHY(inquiry,
        "The line pauses for about %.0f ns after every 8 slots of a %.1f MHz serial clock, which "
        "can split or stretch a pulse.",
        (double)gap.pause / WAVE_NS, (double)WAVE_US / (double)gap.slot);
    FIX(inquiry, "Send by DMA or in a mode with no pause between bytes, or give each bit 4 or 8 "
                 "slots, so that the pause falls in a low.");
    return true;
}
