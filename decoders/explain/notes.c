/* What was not checked or not proved, and what else a lane would fit. */
#include "ws/diagnosis.h"
#include "ws/explain.h"

#include <math.h>

#define NOTE(notes, ...) g_ptr_array_add((notes), g_strdup_printf(__VA_ARGS__))

/* Those that analysers offer. */
static const unsigned rates_mhz[] = {4,  8,  10,  12,  16,  20,  24,  25,  32,
                                     40, 50, 100, 200, 250, 400, 500, 1000};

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

/* Whether both of the readings that a sample gives of each mean would be surely inside. */
static bool sample_would_prove(const ws_result_t *lane, wave_time_t sample)
{
    for (ws_time_kind_t kind = WS_TIME_T0H; kind <= WS_TIME_T1H; kind++) {
        ws_times_t times = lane->times[kind];
        if (!times.count)
            continue;
        if (times.max - times.min > lane->resolution + WAVE_NS)
            return false;
        times.min = ws_mean(&times) / sample * sample;
        times.max = times.min + sample;
        wave_time_t margin = 0;
        if (ws_margin(&times, &margin) && margin + WAVE_NS / 2 < sample)
            return false;
    }
    return sample < lane->resolution;
}

static char *unresolved_words(const ws_result_t *lane)
{
    wave_time_t zeros = likely_margin(lane, WS_TIME_T0H);
    wave_time_t ones = likely_margin(lane, WS_TIME_T1H);
    wave_time_t margin = MIN(zeros, ones);
    /* A reading may be a sample out, and must then be another sample clear of the limit. */
    unsigned rate_mhz = rate_for_sample(MIN(ABS(margin) / 2, lane->resolution - 1));
    GString *text = g_string_new(NULL);
    g_string_printf(text, "At this resolution some high times may be either side of a limit. ");
    const char *label = zeros < ones ? "T0H" : "T1H";
    if (!rate_mhz)
        g_string_append_printf(text,
                               "%s seems to be on the limit itself, which no sampling can "
                               "settle: give it more margin.",
                               label);
    else if (margin < 0)
        g_string_append_printf(text,
                               "The means put %s outside its window, so the lane likely "
                               "fails; a capture at %u MHz or more would settle it.",
                               label, rate_mhz);
    else if (rate_mhz > 24 && sample_would_prove(lane, WAVE_US / 24))
        g_string_append_printf(text,
                               "The means are inside their windows. A capture at 24 MHz may "
                               "settle it, and one at %u MHz or more should.",
                               rate_mhz);
    else
        g_string_append_printf(text,
                               "The means are inside their windows. A capture at %u MHz or "
                               "more should settle it.",
                               rate_mhz);
    return g_string_free(text, FALSE);
}

static char *coarse_words(const ws_result_t *lane)
{
    ledsim_window_t window = lane->chipset->t0h;
    unsigned rate_mhz = rate_for_sample((window.max_ns - window.min_ns) * WAVE_NS / 4);
    return g_strdup_printf("A sample may outlast the shortest pulse, so pulses may be missing, "
                           "and nothing is judged. A capture at %u MHz or more would settle it.",
                           rate_mhz ? MAX(rate_mhz, 24) : 1000);
}

char *ws_inconclusive_words(const ws_result_t *lane)
{
    if (lane->verdict != WS_INCONCLUSIVE)
        return NULL;
    if (lane->too_coarse)
        return coarse_words(lane);
    if (!lane->pixels)
        return g_strdup_printf("There is no whole pixel of %u bits. A longer capture, with a reset "
                               "on either side of a frame, would settle it.",
                               lane->led_bits);
    return unresolved_words(lane);
}

GPtrArray *ws_family_names(const ledsim_check_t *check, const ws_result_t *lane, ws_verdict_t fit)
{
    GPtrArray *names = g_ptr_array_new();
    const ledsim_chipset_t *other = NULL;
    for (size_t i = 0; (other = ws_known_chipset(&check->settings.rules, i)); i++) {
        if (other != lane->chipset && ws_same_family(lane->chipset, other) &&
            ws_fit(lane, other) == fit)
            g_ptr_array_add(names, (void *)other->name);
    }
    return names;
}

static void note_family(GPtrArray *notes, const ledsim_check_t *check, const ws_result_t *lane)
{
    static const char *const verbs[] = {
        [WS_PASS] = "fit", [WS_INCONCLUSIVE] = "may fit", [WS_FAIL] = "do not fit"};
    if (!ws_has_readable_bits(lane))
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    for (ws_verdict_t fit = WS_PASS; fit <= WS_FAIL; fit++) {
        g_autoptr(GPtrArray) names = ws_family_names(check, lane, fit);
        g_autofree char *list = ws_join_names(names, 8);
        if (fit == WS_FAIL && names->len && !text->len)
            NOTE(notes, "The high times and resets fit no other revision of the family.");
        else if (names->len)
            g_string_append_printf(text, "%s %s %s", text->len ? "; they" : "", verbs[fit], list);
    }
    if (text->len)
        NOTE(notes, "The high times and resets%s.", text->str);
}

static void note_frames(GPtrArray *notes, const ws_result_t *lane)
{
    if (!ws_has_readable_bits(lane))
        return;
    if (!lane->leds)
        NOTE(notes, "The frame length was not checked: without --leds, a pause long enough to "
                    "latch looks like two frames.");
    if (lane->starts_cut || lane->ends_cut) {
        const char *one_end = lane->starts_cut ? "starts" : "ends";
        const char *where = lane->starts_cut && lane->ends_cut ? "starts and ends" : one_end;
        NOTE(notes, "The capture %s with no reset, so %s.", where,
             lane->uncut_frames ? "a short frame there is no fault"
                                : "no frame is known to be whole, or to have been latched");
    }
    if (lane->unaligned)
        NOTE(notes, "The first frame is too long to be aligned from its end, so its pixels count "
                    "from its first bit.");
}

GPtrArray *ws_lane_notes(const ledsim_check_t *check, const ws_result_t *lane)
{
    GPtrArray *notes = g_ptr_array_new_with_free_func(g_free);
    if (lane->may_misread && !lane->too_coarse)
        NOTE(notes, "Some bits read wrongly, but at this resolution a 0 and a 1 can measure the "
                    "same, so they are not counted as errors.");
    bool is_exhaustive = check->settings.rules.expected.exhaustive;
    if (lane->has_expected && !is_exhaustive && lane->pixels_compared < lane->pixels)
        NOTE(notes, "Only %s of %s were compared, since --expect does not list the others.",
             wave_show_count(lane->pixels_compared).text,
             ws_show_counted(lane->pixels, "pixel").text);
    /* A channel that was taken for a lane only for want of proof. */
    const ws_finding_t *zeros = ws_finding(lane, WS_T0H);
    const ws_finding_t *stuck = ws_finding(lane, WS_STUCK_HIGH);
    uint64_t odd_pulses = (zeros ? zeros->count : 0) + (stuck ? stuck->count : 0);
    if (!check->settings.channels_are_lanes && check->lanes->len > 1 && lane->verdict != WS_PASS &&
        lane->edges && (!lane->pixels || 4 * odd_pulses > 3 * lane->bits))
        NOTE(notes, "If that is not LED data, name the lanes with --channels.");
    note_frames(notes, lane);
    note_family(notes, check, lane);
    return notes;
}

GPtrArray *ws_check_notes(const ledsim_check_t *check)
{
    GPtrArray *notes = g_ptr_array_new_with_free_func(g_free);
    wave_resolution_source_t source = WAVE_RESOLUTION_EXACT;
    if (check->checker)
        ws_checker_resolution(check->checker, &source);
    if (source == WAVE_RESOLUTION_INFERRED)
        NOTE(notes, "The file states no sample rate, so the resolution is the coarsest grid that "
                    "its edges lie on. If you know it, give --resolution.");
    return notes;
}

void ws_add_skipped_notes(GPtrArray *notes, const ledsim_check_t *check)
{
    g_autoptr(GPtrArray) reasons = g_ptr_array_new();
    for (guint i = 0; i < check->skipped->len; i++) {
        const char *reason = g_array_index(check->skipped, ws_skipped_t, i).reason;
        if (g_ptr_array_find(reasons, reason, NULL))
            continue;
        g_ptr_array_add(reasons, (void *)reason);
        g_autoptr(GPtrArray) names = g_ptr_array_new();
        for (guint k = i; k < check->skipped->len; k++) {
            const ws_skipped_t *skipped = &g_array_index(check->skipped, ws_skipped_t, k);
            if (skipped->reason == reason)
                g_ptr_array_add(names, skipped->name);
        }
        g_autofree char *list = ws_join_names(names, 16);
        g_ptr_array_add(notes, g_strdup_printf("Skipped %s: %s.", list, reason));
    }
}
