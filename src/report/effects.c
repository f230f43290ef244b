/* What the LEDs will likely do. */
#include "words.h"

/* The earliest latch that has been measured, on a WS2812B of 2014. */
#define EARLIEST_LATCH (9 * WAVE_US)

static const char *const effects[WS_KIND_COUNT] = {
    [WS_NO_DATA] = "The strip stays dark, or keeps its last picture.",
    [WS_INVERTED] = "LEDs on such a line never latch, so they stay dark or show wrong colours.",
    [WS_UNKNOWN_LEVEL] =
        "A real pin could be at either level there, so the LEDs may read anything.",
    [WS_GLITCH] = "An LED may see one pulse for the two, which shifts every later bit.",
    [WS_GAP] = "Some parts latch here and some do not, so the rest may start again at LED 0.",
    [WS_PREAMBLE] = "The part will likely ignore the frame, or take a wrong current or mode.",
    [WS_PARTIAL_PIXEL] = "If bits were lost or added on the way, every colour after that is wrong.",
    [WS_RESERVED_BYTE] = "The part takes the LED's bytes for a setting, not for a colour.",
    [WS_RESET] = "A strip of such a revision joins two frames into one, and skips the second.",
    [WS_T0L] = "Real parts usually forgive this.",
    [WS_T1L] = "Real parts usually forgive this.",
    [WS_PERIOD] = "Real parts usually forgive this.",
};

static const char *high_time_effect(const ws_result_t *lane, const ws_finding_t *finding)
{
    bool is_zero = finding->kind == WS_T0H;
    ledsim_window_t window = is_zero ? lane->chipset->t0h : lane->chipset->t1h;
    bool is_short = finding->worst.value < window.min_ns * WAVE_NS;
    if (is_zero && is_short)
        return "An LED may miss so short a pulse, which shifts every later bit of the frame.";
    if (is_zero)
        return "An LED may read such a 0 as a 1: colours turn brighter or white, or flicker.";
    if (is_short)
        return "An LED may read such a 1 as a 0: colours turn dimmer or dark, or flicker.";
    return "Many parts still read a 1, but the datasheet does not promise it, and the next bit may "
           "be lost.";
}

static const char *length_effect(const ws_result_t *lane, const ws_finding_t *finding)
{
    uint64_t proper_leds = lane->leds ? lane->leds : lane->usual_leds;
    if (finding->first.bits < proper_leds * lane->led_bits)
        return "The far end of the strip keeps its old colours for that frame.";
    return "Data past the last LED is lost, so a frame that follows with no reset is never shown.";
}

char *finding_effect(const ws_result_t *lane, const ws_finding_t *finding)
{
    switch (finding->kind) {
    case WS_T0H:
    case WS_T1H:
        return g_strdup(high_time_effect(lane, finding));
    case WS_STUCK_HIGH:
        return g_strdup(
            finding->first.never_ends
                ? "The LEDs see no reset while it lasts, and take it for a 1 if it ends."
                : "An LED takes it for a 1. An extra one shifts every colour after it.");
    case WS_FRAME_LENGTH:
        return g_strdup(length_effect(lane, finding));
    case WS_STALL:
        return g_strdup_printf("Most parts wait. Old WS2812B parts were measured to latch after 9 "
                               "us, %s.",
                               finding->worst.value >= EARLIEST_LATCH
                                   ? "and would send the rest of the frame to LED 0"
                                   : "so there is little room");
    default:
        return g_strdup(effects[finding->kind]);
    }
}
