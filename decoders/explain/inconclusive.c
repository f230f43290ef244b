/* Why a lane is inconclusive, and what would settle it. */
#include "ws/explain.h"

#include <math.h>

#define SAY(text, ...) g_string_append_printf((text), __VA_ARGS__)

/* A faster capture may find a mean this near a limit to be on it. */
#define MEAN_MAY_BE_ON_LIMIT (15 * WAVE_NS)

/* Those that analysers offer. */
static const unsigned rates_mhz[] = {8, 12, 16, 24, 50, 100, 200, 250, 400, 500, 1000};

/* The slowest whose sample is no longer than this, or 0. */
static unsigned rate_for_sample(wave_time_t sample)
{
    for (size_t i = 0; i < G_N_ELEMENTS(rates_mhz); i++) {
        if (WAVE_US / rates_mhz[i] <= sample)
            return rates_mhz[i];
    }
    return 0;
}

/* The margin that the real widths likely have. The mean is the best guess at them, unless the
 * extremes are further from it than sampling explains. */
static wave_time_t likely_margin(const ws_result_t *lane, ws_time_kind_t kind)
{
    ws_times_t times = lane->times[kind];
    wave_time_t margin = INT64_MAX;
    if (times.count) {
        wave_time_t mean = ws_mean(&times);
        times.min = MIN(mean, times.min + lane->resolution);
        times.max = MAX(mean, times.max - lane->resolution);
        ws_margin(&times, &margin);
    }
    return margin;
}

static void say_unresolved(GString *text, const ws_result_t *lane)
{
    wave_time_t margins[] = {likely_margin(lane, WS_TIME_T0H), likely_margin(lane, WS_TIME_T1H)};
    ws_time_kind_t kind = margins[WS_TIME_T0H] < margins[WS_TIME_T1H] ? WS_TIME_T0H : WS_TIME_T1H;
    const char *label = kind == WS_TIME_T0H ? "T0H" : "T1H";
    const ws_highs_t *highs = &lane->highs[kind];
    wave_time_t margin = margins[kind];
    /* A reading may be a sample out, and must then be another sample clear of the limit. */
    unsigned rate_mhz = rate_for_sample(MIN(ABS(margin) / 2, lane->resolution - WAVE_NS));
    if (!rate_mhz || highs->is_on_limit) {
        SAY(text,
            "%s is on a limit of its window (%s), so no sample rate will settle it. Real parts "
            "seldom mind; for a pass, move it toward the middle.",
            label, ws_show_window(lane->times[kind].window).text);
        return;
    }
    SAY(text, "At this resolution some high times may be either side of a limit. ");
    if (lane->unsure_bits)
        SAY(text, "A 0 and a 1 can even measure the same. ");
    else if (margin < 0)
        SAY(text, "The mean puts %s outside its window, so the lane likely fails. ", label);
    else
        SAY(text, "The means are inside their windows. ");
    SAY(text, "A capture at %u MHz or more should settle it", rate_mhz);
    /* Only edges that drift through the samples, with one steady width, make the mean exact. */
    if (lane->unsure_bits || highs->readings.width_count != 2 || highs->readings.count < 100 ||
        ABS(margin) < MEAN_MAY_BE_ON_LIMIT)
        SAY(text, ", unless a width is really within %.0f ns of a limit", ceil(2e3 / rate_mhz));
    SAY(text, ".");
}

static void say_too_coarse(GString *text, const ws_result_t *lane)
{
    ledsim_window_t window = lane->chipset->t0h;
    unsigned rate_mhz = rate_for_sample((window.max_ns - window.min_ns) * WAVE_NS / 4);
    SAY(text,
        "A sample may outlast the shortest pulse, so pulses may be missing, and nothing is judged. "
        "A capture at %u MHz or more would show them all.",
        rate_mhz ? MAX(rate_mhz, 24) : 1000);
}

static void say_no_pixel(GString *text, const ws_result_t *lane)
{
    SAY(text,
        "There is no whole pixel of %u bits. A longer capture, with a reset on either side of a "
        "frame, would settle it.",
        lane->led_bits);
}

static void say_latch_unseen(GString *text, const ws_result_t *lane G_GNUC_UNUSED)
{
    SAY(text, "No reset follows the data, so nothing shows that the strip latches. --leds would "
              "settle it.");
}

static void say_length_unconfirmed(GString *text, const ws_result_t *lane)
{
    SAY(text,
        "The capture cuts every frame, and none has the %s of --leds. One that holds a whole frame "
        "would settle it.",
        ws_show_counted(lane->leds, "LED").text);
}

static void say_pixels_unplaced(GString *text, const ws_result_t *lane G_GNUC_UNUSED)
{
    SAY(text, "The capture's cuts leave no pixel that can be compared with --expect. One that "
              "holds a whole frame would settle it.");
}

typedef struct {
    ws_unproved_t reason;
    const char *label;
    void (*say)(GString *text, const ws_result_t *lane);
} reason_t;

static const reason_t reasons[] = {
    {WS_TOO_COARSE, "coarse", say_too_coarse},
    {WS_NO_PIXEL, "no pixel", say_no_pixel},
    {WS_LATCH_UNSEEN, "no-latch", say_latch_unseen},
    {WS_LENGTH_UNCONFIRMED, "cut", say_length_unconfirmed},
    {WS_PIXELS_UNPLACED, "cut", say_pixels_unplaced},
    {WS_HIGHS_UNRESOLVED, "margin", say_unresolved},
};

char *ws_inconclusive_words(const ws_result_t *lane)
{
    if (lane->verdict != WS_INCONCLUSIVE)
        return NULL;
    GString *text = g_string_new(NULL);
    for (const reason_t *row = reasons; row < reasons + G_N_ELEMENTS(reasons); row++) {
        if (lane->unproved & row->reason) {
            g_string_append(text, text->len ? " " : "");
            row->say(text, lane);
        }
    }
    return g_string_free(text, FALSE);
}

const char *ws_inconclusive_label(const ws_result_t *lane)
{
    for (const reason_t *row = reasons; row < reasons + G_N_ELEMENTS(reasons); row++) {
        if (lane->verdict == WS_INCONCLUSIVE && lane->unproved & row->reason)
            return row->label;
    }
    return NULL;
}
