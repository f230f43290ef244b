/* What was not checked or not proved, and what else a lane would fit. */
#include "ws/diagnosis.h"
#include "ws/explain.h"

#define MOST_SKIPPED_NAMED 32
#define NOTE(notes, ...) g_ptr_array_add((notes), g_strdup_printf(__VA_ARGS__))

/* Parts sold today allow a 0 of 380 or 400 ns at most. The rest is for the error in a mean. */
#define LONG_ZERO (405 * WAVE_NS)
#define STRICTEST_T0H_NS 400
#define DISTINCT_WIDTHS (150 * WAVE_NS)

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

static void note_long_zeros(GPtrArray *notes, const ledsim_check_t *check, const ws_result_t *lane)
{
    const ws_times_t *zeros = &lane->times[WS_TIME_T0H];
    const ledsim_chipset_t *stand_in = ledsim_chipset_find("sk6812");
    if (lane->verdict != WS_PASS || !zeros->count || ws_mean(zeros) <= LONG_ZERO ||
        !ws_same_family(lane->chipset, ledsim_chipset_find("ws2812")))
        return;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    const ledsim_chipset_t *other = NULL;
    for (size_t i = 0; (other = ws_known_chipset(&check->settings.rules, i)); i++) {
        if ((other == stand_in || ws_same_family(lane->chipset, other)) &&
            other->t0h.max_ns <= STRICTEST_T0H_NS)
            g_ptr_array_add(names, (void *)other->name);
    }
    g_autofree char *list = ws_join_names(names, 8);
    NOTE(notes,
         "A 0 of %.0f ns suits this datasheet, but strips sold as WS2812 today may hold %s, which "
         "may read it as a 1. About 300 ns suits them all.",
         (double)ws_mean(zeros) / WAVE_NS, list);
}

/* Every pulse may be inside a window, and the strip still show nothing of the picture. */
static void note_widths_read_alike(GPtrArray *notes, const ws_result_t *lane)
{
    const ws_widths_t *widths = &lane->shape.upright;
    bool has_ones = lane->times[WS_TIME_T1H].count;
    if (lane->verdict == WS_FAIL || widths->count != 2 ||
        (has_ones && lane->times[WS_TIME_T0H].count) ||
        widths->width[1] - widths->width[0] < DISTINCT_WIDTHS)
        return;
    NOTE(notes,
         "The pulses have two widths, %.0f and %.0f ns, and both read as a %d, so every LED is %s. "
         "If they are meant as a 0 and a 1, they do not suit %s.",
         (double)widths->width[0] / WAVE_NS, (double)widths->width[1] / WAVE_NS, has_ones,
         has_ones ? "white" : "black", lane->chipset->name);
}

static void note_steadiness(GPtrArray *notes, const ws_result_t *lane)
{
    for (ws_time_kind_t kind = WS_TIME_T0H; kind <= WS_TIME_T1H; kind++) {
        const ws_highs_t *highs = &lane->highs[kind];
        if (highs->rests_on_steadiness && lane->verdict == WS_PASS)
            NOTE(notes,
                 "%s passes as one steady width between %.0f and %.0f ns. A lone pulse less than a "
                 "sample outside could hide in that; --strict proves each pulse.",
                 kind == WS_TIME_T0H ? "T0H" : "T1H", (double)highs->readings.min / WAVE_NS,
                 (double)highs->readings.max / WAVE_NS);
    }
}

static void note_frames(GPtrArray *notes, const ws_result_t *lane, bool with_routine)
{
    if (!ws_has_readable_bits(lane))
        return;
    if (!lane->leds && with_routine)
        NOTE(notes, "The frame length was not checked against the strip's: give --leds.");
    if ((lane->starts_cut || lane->ends_cut) &&
        (with_routine || (!lane->uncut_frames && lane->verdict == WS_PASS))) {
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

GPtrArray *ws_lane_notes(const ledsim_check_t *check, const ws_result_t *lane, bool with_routine)
{
    GPtrArray *notes = g_ptr_array_new_with_free_func(g_free);
    note_long_zeros(notes, check, lane);
    note_widths_read_alike(notes, lane);
    note_steadiness(notes, lane);
    if (lane->may_misread && !lane->too_coarse)
        NOTE(notes, "Some bits read wrongly, but at this resolution a 0 and a 1 can measure the "
                    "same, so they are not counted as errors.");
    bool is_exhaustive = check->settings.rules.expected.exhaustive;
    if (with_routine && lane->has_expected && !is_exhaustive &&
        lane->pixels_compared < lane->pixels)
        NOTE(notes, "Only %s of %s were compared, since --expect does not list the others.",
             wave_show_count(lane->pixels_compared).text,
             ws_show_counted(lane->pixels, "pixel").text);
    note_frames(notes, lane, with_routine);
    if (with_routine)
        note_family(notes, check, lane);
    return notes;
}

char *ws_doubtful_words(const ledsim_check_t *check)
{
    if (!check->doubtful->len)
        return NULL;
    g_autofree char *names = ws_join_names(check->doubtful, 6);
    g_autofree char *list = ws_shell_word(check->lane_channels);
    bool is_one = check->doubtful->len == 1;
    return g_strdup_printf("%s %s not look like LED data, and %s not checked. If %s, give "
                           "--channels %s",
                           names, is_one ? "does" : "do", is_one ? "was" : "were",
                           is_one ? "it is no lane" : "they are no lanes", list);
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
    /* An HDL dump has hundreds of signals, whose names would bury the rest of the report. */
    if (check->skipped->len > MOST_SKIPPED_NAMED) {
        NOTE(notes,
             "Skipped %s channels that carry no LED data of their own, such as constants and "
             "clocks. --json gives the reason for each.",
             wave_show_count(check->skipped->len).text);
        return;
    }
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
