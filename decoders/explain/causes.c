/* The likely cause of a finding, from its pattern and from what else the lane would fit. */
#include "ws/diagnosis.h"
#include "ws/explain.h"

#include <math.h>
#include <string.h>

/* A pause at least this long was more likely meant as a reset than caused by an interrupt. */
#define DELIBERATE_PAUSE (40 * WAVE_US)

static char *clock_cause(const ws_result_t *lane)
{
    ws_clock_error_t error;
    if (!ws_clock_error(lane, &error))
        return NULL;
    double rate_hz = (double)WAVE_S / (double)error.period;
    return g_strdup_printf(
        "The clock is off: %severy width is %.2f times what it should be, so bits run at %.0f kHz "
        "in place of %.0f kHz. %s",
        error.throughout ? "" : "for part of the capture ", error.factor, rate_hz / 1000,
        rate_hz * error.factor / 1000,
        error.throughout ? "Check the divider, its source clock and the analyser's sample rate."
                         : "Likely power management changes the CPU or bus clock.");
}

/* The lane's own family comes first. */
static char *other_part_cause(const ledsim_check_t *check, const ws_result_t *lane)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    const ledsim_chipset_t *other = NULL;
    gint related = 0;
    for (size_t i = 0; (other = ws_known_chipset(&check->settings.rules, i)); i++) {
        if (other != lane->chipset && ws_seems_meant_for(lane, other))
            g_ptr_array_insert(names, ws_same_family(lane->chipset, other) ? related++ : -1,
                               (void *)other->name);
    }
    if (!names->len)
        return NULL;
    g_autofree char *list = ws_join_names(names, 4);
    return g_strdup_printf("This timing fits %s, so either the driver or --chipset is set for the "
                           "wrong part.",
                           list);
}

/* For a fault that comes now and then. */
static char *pattern_cause(const ws_result_t *lane, const ws_finding_t *finding,
                           const char *otherwise)
{
    const ws_spacing_t *spacing = &finding->spacing;
    const ws_place_t *place = &finding->first.place;
    bool opens_frame = !place->led && !place->bit && (spacing->same_place || finding->count == 1);
    if (opens_frame && finding->kind != WS_STALL && finding->kind != WS_GAP)
        return g_strdup("It opens the frame, so likely the pin or the peripheral is still being "
                        "set up.");
    if (spacing->bits && spacing->bits <= lane->led_bits)
        return g_strdup("It recurs with the data, so likely the driver is late in fetching each "
                        "byte or pixel.");
    if (spacing->bits || spacing->same_place)
        return g_strdup("It recurs with the data, so likely one buffer or transfer ends there and "
                        "the next starts late.");
    if (spacing->time)
        return g_strdup("It recurs with time, so likely a timer interrupt or the scheduler's tick "
                        "holds up the driver.");
    return g_strdup(otherwise);
}

static char *high_time_cause(const ledsim_check_t *check, const ws_result_t *lane,
                             const ws_finding_t *finding)
{
    const ws_times_t *times = &lane->times[finding->kind == WS_T0H ? WS_TIME_T0H : WS_TIME_T1H];
    bool is_short = finding->worst.value < times->window.min_ns * WAVE_NS;
    wave_time_t mean = ws_mean(times);
    /* Sampling makes only some of the pulses of a wrong width surely wrong. */
    bool is_systematic =
        2 * finding->count >= times->count ||
        (is_short ? mean < times->window.min_ns * WAVE_NS : mean > times->window.max_ns * WAVE_NS);
    bool is_common = finding->count >= lane->led_bits / 2 && 50 * finding->count >= times->count &&
                     !finding->spacing.same_bit && !finding->spacing.same_place;
    bool may_be_other_part = is_systematic || is_common || !ws_bit_rate_suits(lane, lane->chipset);
    g_autofree char *clock = clock_cause(lane);
    g_autofree char *part = may_be_other_part ? other_part_cause(check, lane) : NULL;
    if (clock && part)
        return g_strjoin(" ", clock, part, NULL);
    if (clock || part)
        return g_strdup(clock ? clock : part);
    if (is_systematic)
        return g_strdup_printf("Likely the driver's timing is not for this part. `ledsim plan "
                               "--chipset %s` lists clocks that work.",
                               lane->chipset->name);
    if (is_common)
        return pattern_cause(lane, finding,
                             "The widths scatter, so likely the edges jitter: timing by software, "
                             "a fractional divider, or slow and noisy edges at the probe.");
    if (is_short)
        return pattern_cause(lane, finding,
                             "Likely a pulse cut short where a buffer starts, or noise.");
    return pattern_cause(lane, finding,
                         "Likely an interrupt or a cache miss while the driver holds the pin.");
}

static const char stall_cause[] = "Likely an interrupt, Wi-Fi or slow memory holds up the data.";

static char *gap_cause(const ws_result_t *lane, const ws_finding_t *finding)
{
    const ws_place_t *place = &finding->first.place;
    bool is_steady = finding->count == 1 || finding->spacing.bits || finding->spacing.same_place;
    bool ends_led = place->region == WS_IN_LED && place->bit == lane->led_bits - 1;
    uint64_t leds = place->led + 1;
    bool may_end_frame = ends_led && (lane->leds ? leds % lane->leds == 0 : is_steady);
    if (may_end_frame && (lane->leds || lane->gaps.min >= DELIBERATE_PAUSE))
        return g_strdup_printf("It looks like a short reset after a frame of %s: wait at least %u "
                               "us between frames.%s",
                               ws_show_counted(leds, "LED").text, lane->chipset->reset_min_us,
                               lane->leds ? "" : " --leds would make sure.");
    g_autofree char *why = pattern_cause(
        lane, finding,
        ends_led ? "Likely one transfer ends there and the next starts late." : stall_cause);
    return g_strdup_printf("It looks like a stall inside a frame. %s%s", why,
                           may_end_frame ? " --leds would make sure." : "");
}

static char *stuck_cause(const ws_result_t *lane, const ws_finding_t *finding)
{
    const ws_place_t *place = &finding->first.place;
    if (ws_finding(lane, WS_INVERTED))
        return g_strdup("It follows from the inverted line.");
    if (!place->led && !place->bit)
        return g_strdup_printf("It is outside the data, so likely the pin floats or idles %s while "
                               "the peripheral is off. Hold it %s.",
                               ws_pulse_level(lane), ws_idle_level(lane));
    return pattern_cause(lane, finding,
                         "Likely an interrupt or an underrun stopped the driver in mid-pulse.");
}

static char *led_size_cause(const ws_result_t *lane)
{
    static const char *const shapes[] = {
        [3] = "RGB: try --order GRB, or a part with 8-bit channels",
        [4] = "RGBW: try --order GRBW, or --chipset sk6812-rgbw",
        [5] = "RGBWW: try --order RGBWW, or --chipset ws2805",
        [6] = "16-bit RGB: try --chipset ws2816",
        [8] = "16-bit RGBW: try --chipset ws2816 --order GRBW",
    };
    unsigned bits = ws_fitting_led_bits(lane);
    return bits ? g_strdup_printf("Every frame fits at %u bits an LED, as %s.", bits,
                                  shapes[bits / 8])
                : NULL;
}

/* Whether the first pause of that kind comes just where a frame should end. */
static bool pauses_after_strip(const ws_result_t *lane, ws_kind_t kind)
{
    const ws_finding_t *pause = ws_finding(lane, kind);
    return pause && pause->first.place.led + 1 == lane->leds &&
           pause->first.place.bit + 1 == lane->led_bits;
}

static char *length_cause(const ws_result_t *lane, const ws_finding_t *finding)
{
    if (finding->first.bits > (uint64_t)lane->leds * lane->led_bits &&
        (pauses_after_strip(lane, WS_GAP) || pauses_after_strip(lane, WS_STALL)))
        return g_strdup_printf("Frames run together, since the pause after the last LED is shorter "
                               "than a reset's %u us.",
                               lane->chipset->reset_min_us);
    if (ws_finding(lane, WS_STUCK_HIGH) || ws_finding(lane, WS_GLITCH))
        return g_strdup("Likely the extra pulse of the other finding.");
    char *size = led_size_cause(lane);
    if (size)
        return size;
    uint64_t proper_leds = lane->leds ? lane->leds : lane->usual_leds;
    if (finding->kind == WS_PARTIAL_PIXEL)
        return g_strdup(
            "Likely a late refill repeated or dropped bits, a stray pulse added one, or "
            "a pause was long enough to latch.");
    if (lane->leds && finding->count > 1 && finding->count == lane->uncut_frames &&
        lane->frame_bits_gcd >= finding->first.bits)
        return g_strdup("All frames are alike, so likely the firmware or --leds has the wrong "
                        "number of LEDs, or the resets are too short.");
    if (finding->first.bits < proper_leds * lane->led_bits)
        return g_strdup("Likely a pause long enough to latch split a frame, or the driver sent "
                        "fewer LEDs.");
    return g_strdup("Likely frames follow each other with no reset, or the driver sent more LEDs.");
}

/* The wire order in which the colour that was found is the one wanted, if there is just one. */
static bool find_order(const ws_result_t *lane, const ws_instance_t *instance, char *order)
{
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    ledsim_order_parse(lane->order, channel_of);
    unsigned used = 0;
    for (unsigned k = 0; k < lane->channels; k++) {
        unsigned matches = 0;
        for (unsigned c = 0; c < lane->channels; c++) {
            if (instance->wanted.channel[c] == instance->found.channel[channel_of[k]]) {
                order[k] = "RGBWW"[c];
                used |= 1u << c;
                matches++;
            }
        }
        if (matches != 1)
            return false;
    }
    return used == (1u << lane->channels) - 1;
}

static bool is_reordered(const ws_instance_t *instance)
{
    for (unsigned i = 0; i < LEDSIM_MAX_CHANNELS; i++) {
        int balance = 0;
        for (unsigned k = 0; k < LEDSIM_MAX_CHANNELS; k++) {
            balance += instance->found.channel[k] == instance->found.channel[i];
            balance -= instance->wanted.channel[k] == instance->found.channel[i];
        }
        if (balance)
            return false;
    }
    return !instance->missing && !instance->surplus;
}

static char *pixel_cause(const ws_result_t *lane, const ws_finding_t *finding)
{
    const ws_instance_t *first = &finding->first;
    if (lane->findings[0].kind < WS_PIXEL && lane->findings[0].is_error)
        return g_strdup_printf("It likely follows from the %s error.",
                               ws_kind_name(lane->findings[0].kind));
    if (lane->starts_cut && !first->place.frame)
        return g_strdup("The capture starts inside this frame, so its LEDs count from the first "
                        "whole one. Start the capture earlier.");
    char order[LEDSIM_MAX_CHANNELS + 1] = "";
    if (is_reordered(first) && find_order(lane, first, order))
        return g_strdup_printf("The values are right and their order is not: the wire carries %s "
                               "where %s was assumed. Mend the driver, or give --order %s.",
                               order, lane->order, order);
    if (is_reordered(first))
        return g_strdup("The values are right and their order is not: check the driver's colour "
                        "order, and --order.");
    if (first->missing || first->surplus)
        return g_strdup("Likely a different number of LEDs or frames was sent or captured.");
    return g_strdup("Likely brightness, gamma or dithering, or a buffer that changed while it was "
                    "being sent.");
}

static char *low_time_cause(const ws_result_t *lane, const ws_finding_t *finding)
{
    const ws_times_t *periods = &lane->times[WS_TIME_PERIOD];
    char *clock = clock_cause(lane);
    if (clock || !periods->count)
        return clock;
    if (ws_finding(lane, WS_GLITCH) &&
        finding->worst.time == ws_finding(lane, WS_GLITCH)->worst.time)
        return g_strdup("It is the glitch.");
    if (periods->max - periods->min > 2 * lane->resolution + periods->min / 10)
        return pattern_cause(lane, finding, "Likely the driver does not keep a steady pace.");
    const ws_times_t *lows = &lane->times[finding->kind == WS_T0L ? WS_TIME_T0L : WS_TIME_T1L];
    const ws_times_t *times = finding->kind == WS_PERIOD ? periods : lows;
    bool is_short = finding->worst.value < times->window.min_ns * WAVE_NS;
    return g_strdup_printf("Bits run at %.0f kHz. A %s bit with the same pulses would mend it.",
                           (double)WAVE_S / 1000 / (double)ws_mean(periods),
                           is_short ? "longer" : "shorter");
}

static char *inverted_cause(const ledsim_check_t *check, const ws_result_t *lane)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    const ledsim_chipset_t *other = NULL;
    for (size_t i = 0; (other = ws_known_chipset(&check->settings.rules, i)); i++) {
        if (other->idles_high != lane->chipset->idles_high)
            g_ptr_array_add(names, (void *)other->name);
    }
    g_autofree char *list = ws_join_names(names, 3);
    return g_strdup_printf(
        "If the probe is before an inverter, give --invert. Otherwise invert the "
        "output, or check --chipset: %s idles %s, unlike %s.",
        lane->chipset->name, ws_idle_level(lane), list);
}

char *ws_finding_cause(const ledsim_check_t *check, const ws_result_t *lane,
                       const ws_finding_t *finding)
{
    if (check->known_cause)
        return g_strdup(check->known_cause);
    switch (finding->kind) {
    case WS_INVERTED:
        return inverted_cause(check, lane);
    case WS_STUCK_HIGH:
        return stuck_cause(lane, finding);
    case WS_T0H:
    case WS_T1H:
        return high_time_cause(check, lane, finding);
    case WS_GAP:
        return gap_cause(lane, finding);
    case WS_STALL:
        return pattern_cause(lane, finding, stall_cause);
    case WS_PARTIAL_PIXEL:
    case WS_FRAME_LENGTH:
        return length_cause(lane, finding);
    case WS_PIXEL:
        return pixel_cause(lane, finding);
    case WS_T0L:
    case WS_T1L:
    case WS_PERIOD:
        return low_time_cause(lane, finding);
    default:
        return g_strdup(ws_kind_info(finding->kind)->hint);
    }
}
