/* The table of causes, and the search through it. */
#include "inquiry.h"

#define KIND(kind) (1u << (kind))
#define HIGHS (KIND(WS_T0H) | KIND(WS_T1H))
#define LOWS (KIND(WS_T0L) | KIND(WS_T1L) | KIND(WS_PERIOD))
#define PAUSES (KIND(WS_GAP) | KIND(WS_STALL))
#define LENGTHS (KIND(WS_PARTIAL_PIXEL) | KIND(WS_FRAME_LENGTH))
#define FRAMING (KIND(WS_PREAMBLE) | KIND(WS_HEADER) | KIND(WS_TRAILER))
#define VALUES (KIND(WS_PIXEL) | FRAMING | KIND(WS_RESERVED_BYTE))
#define LEVELS (KIND(WS_INVERTED) | KIND(WS_STUCK_HIGH))
#define STRETCHED (HIGHS | KIND(WS_STUCK_HIGH))
#define RUNTS (HIGHS | KIND(WS_GLITCH))
#define PULSES (STRETCHED | KIND(WS_GLITCH))

_Static_assert(WS_KIND_COUNT <= 32, "a set of kinds is one unsigned");

typedef struct {
    const char *name; /* as reports spell it */
    unsigned kinds;   /* of finding that it can explain */
    cause_test_t *test;
} cause_row_t;

/* The first row whose test holds is the cause, so the more telling evidence comes first. */
static const cause_row_t causes[] = {
    {"idles-high", LEVELS, ws_cause_idles_high},
    {"inverted", LEVELS, ws_cause_inverted},
    {"clock", PULSES | KIND(WS_INVERTED) | LOWS | PAUSES | VALUES, ws_cause_clock},
    {"byte-gap", RUNTS | LOWS | PAUSES | LENGTHS | VALUES, ws_cause_byte_gap},
    {"ringing", RUNTS | LOWS | LENGTHS, ws_cause_ringing},
    {"stray-pulses", STRETCHED | LOWS | PAUSES | LENGTHS | VALUES | KIND(WS_RESET),
     ws_cause_stray_pulses},
    {"first-pulse", STRETCHED | KIND(WS_PIXEL), ws_cause_first_pulse},
    {"chained", LENGTHS | VALUES, ws_cause_chained},
    {"wrong-part", LENGTHS, ws_cause_unexpected_header},
    {"pixel-size", LENGTHS, ws_cause_pixel_size},
    {"extra-bits", LENGTHS, ws_cause_extra_bits},
    {"split", LENGTHS | VALUES | KIND(WS_RESET), ws_cause_split},
    {"short-reset", LOWS | PAUSES | LENGTHS | KIND(WS_NO_LATCH) | KIND(WS_RESET),
     ws_cause_short_reset},
    {"jitter", HIGHS | LOWS, ws_cause_jitter},
    {"on-the-limit", HIGHS | LOWS, ws_cause_on_the_limit},
    {"transfer-gap", PULSES | LOWS | PAUSES, ws_cause_transfer_gap},
    {"interrupt", STRETCHED | LOWS | PAUSES, ws_cause_timer_interrupt},
    {"late-refill", LENGTHS, ws_cause_late_refill},
    {"wrong-part", HIGHS | FRAMING, ws_cause_wrong_part},
    {"timing", HIGHS, ws_cause_timing},
    {"bit-rate", LOWS, ws_cause_bit_rate},
    {"interrupt", STRETCHED | LOWS | PAUSES, ws_cause_interrupt},
    {"noise", RUNTS, ws_cause_noise},
    {"led-count", KIND(WS_FRAME_LENGTH), ws_cause_led_count},
    {"color-order", KIND(WS_PIXEL), ws_cause_color_order},
    {"inverted", KIND(WS_PIXEL), ws_cause_complement},
};

static bool is_among(const ws_finding_t *finding, unsigned kinds)
{
    return KIND(finding->kind) & kinds;
}

static bool is_at_same_bit(const ws_finding_t *a, const ws_finding_t *b, wave_time_t period)
{
    const ws_instance_t *later = a->first.time > b->first.time ? &a->first : &b->first;
    const ws_instance_t *earlier = later == &a->first ? &b->first : &a->first;
    return later->time - earlier->time <= earlier->value + period;
}

/* Whether a finding is just another view of the fault behind an earlier one. */
static bool follows_from(const ws_result_t *lane, const ws_finding_t *finding,
                         const ws_finding_t *earlier)
{
    const ws_finding_t *zeros = earlier->kind == WS_T0H ? earlier : NULL;
    bool is_runt = zeros && !ws_is_systematic(lane, zeros) && has_runt(lane, zeros);
    bool adds_pulse = is_runt || is_among(earlier, KIND(WS_STUCK_HIGH) | KIND(WS_GLITCH));
    bool is_same_frame = finding->first.place.frame == earlier->first.place.frame;
    if (ws_kind_info(earlier->kind)->hides_the_rest)
        return true;
    if (is_among(finding, LENGTHS))
        return is_same_frame && (adds_pulse || is_among(earlier, LENGTHS | KIND(WS_HEADER)));
    if (finding->kind == WS_TRAILER)
        return is_same_frame && (adds_pulse || is_among(earlier, LENGTHS));
    if (is_among(finding, VALUES))
        return earlier->first.place.frame <= finding->first.place.frame &&
               is_among(earlier, PULSES | LENGTHS | VALUES);
    if (is_among(finding, LOWS))
        return earlier->kind == WS_POLARITY ||
               (is_among(earlier, HIGHS) && ws_is_systematic(lane, earlier)) ||
               (is_among(earlier, PULSES | LOWS) &&
                is_at_same_bit(finding, earlier, lane->shape.median_period));
    return finding->kind == WS_GLITCH && is_runt &&
           is_at_same_bit(finding, earlier, lane->shape.median_period);
}

static const ws_finding_t *root_of(const ws_result_t *lane, const ws_finding_t *finding)
{
    const ws_finding_t *earlier = lane->findings;
    while (earlier < finding) {
        if (follows_from(lane, finding, earlier)) {
            finding = earlier;
            earlier = lane->findings;
        } else {
            earlier++;
        }
    }
    return finding;
}

/* A fault cannot explain what had gone wrong before it. */
static bool follows_known_fault(const inquiry_t *inquiry)
{
    const ws_known_fault_t *fault = &inquiry->check->known_fault;
    const ws_instance_t *first = &inquiry->finding->first;
    if (!fault->name || first->place.region == WS_IN_NOTHING ||
        first->time + first->value + inquiry->lane->shape.median_period < fault->time)
        return false;
    g_autofree char *words = g_strdelimit(g_strdup(fault->name), "-", ' ');
    WHY(inquiry, "It follows from the %s at %s.", words, ws_show_instant(fault->time).text);
    return true;
}

static const char *find_cause(const inquiry_t *inquiry)
{
    if (follows_known_fault(inquiry))
        return inquiry->check->known_fault.name;
    for (const cause_row_t *row = causes; row < causes + G_N_ELEMENTS(causes); row++) {
        if (is_among(inquiry->finding, row->kinds) && row->test(inquiry))
            return row->name;
    }
    const char *hint = ws_kind_info(inquiry->finding->kind)->hint;
    FIX(inquiry, "%s", hint ? hint : "");
    return NULL;
}

static char *text_or_null(GString *text)
{
    char *sentences = g_string_free(text, !text->len);
    return sentences ? g_strstrip(sentences) : NULL;
}

static ws_cause_t inquire(const ledsim_check_t *check, const ws_result_t *lane,
                          const ws_finding_t *finding, GArray *wanted_trials)
{
    inquiry_t inquiry = {
        check, lane, root_of(lane, finding), g_string_new(NULL), g_string_new(NULL), wanted_trials};
    const char *name = find_cause(&inquiry);
    return (ws_cause_t){name, inquiry.finding->kind, text_or_null(inquiry.why),
                        text_or_null(inquiry.fix)};
}

ws_cause_t ws_finding_cause(const ledsim_check_t *check, const ws_result_t *lane,
                            const ws_finding_t *finding)
{
    return inquire(check, lane, finding, NULL);
}

void ws_cause_clear(ws_cause_t *cause)
{
    g_free(cause->why);
    g_free(cause->fix);
}

bool ws_try_advice(ledsim_check_t *check, const ws_capture_t *capture, GError **error)
{
    g_autoptr(GArray) wanted = g_array_new(FALSE, FALSE, sizeof(ws_change_t));
    for (guint i = 0; i < MIN(check->lanes->len, WS_MOST_TRIED_LANES); i++) {
        const ws_result_t *lane = check->lanes->pdata[i];
        for (size_t k = 0; k < lane->finding_count; k++) {
            ws_cause_t cause = inquire(check, lane, &lane->findings[k], wanted);
            ws_cause_clear(&cause);
        }
    }
    return ws_check_try(check, capture, (const void *)wanted->data, wanted->len, error);
}
