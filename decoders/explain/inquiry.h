/* The search for one finding's cause. causes.c holds the table of causes; the files named below
 * hold their tests. A test says nothing unless it holds. */
#ifndef EXPLAIN_INQUIRY_H
#define EXPLAIN_INQUIRY_H

#include "ws/explain.h"

typedef struct {
    const ledsim_check_t *check;
    const ws_result_t *lane;
    const ws_finding_t *finding;
    GString *why, *fix;
    GArray *wanted_trials; /* of ws_change_t, while advice is being gathered; else NULL */
} inquiry_t;

#define WHY(inquiry, ...) g_string_append_printf((inquiry)->why, __VA_ARGS__)
#define FIX(inquiry, ...) g_string_append_printf((inquiry)->fix, __VA_ARGS__)

static inline bool is_pause(const ws_finding_t *finding)
{
    return finding->kind == WS_GAP || finding->kind == WS_STALL;
}

/* Whether the finding's worst width is far too short even for a 0. */
static inline bool has_runt(const ws_result_t *lane, const ws_finding_t *finding)
{
    return finding->worst.value < lane->times[WS_TIME_T0H].window.min_ns * WAVE_NS * 2 / 3;
}

typedef bool cause_test_t(const inquiry_t *inquiry);

/* causes_signal.c: the whole signal is wrong in one way. */
cause_test_t ws_cause_idles_high, ws_cause_inverted, ws_cause_clock, ws_cause_ringing,
    ws_cause_byte_gap;

/* causes_frames.c: frames have the wrong length. */
cause_test_t ws_cause_stray_pulses, ws_cause_chained, ws_cause_unexpected_header,
    ws_cause_pixel_size, ws_cause_extra_bits, ws_cause_split, ws_cause_short_reset,
    ws_cause_late_refill, ws_cause_led_count;

/* causes_events.c: something happens now and then. */
cause_test_t ws_cause_first_pulse, ws_cause_transfer_gap, ws_cause_timer_interrupt,
    ws_cause_interrupt, ws_cause_noise;

/* causes_timing.c: the widths are wrong. */
cause_test_t ws_cause_jitter, ws_cause_on_the_limit, ws_cause_wrong_part, ws_cause_timing,
    ws_cause_bit_rate;

/* Whether the finding is about the usual width, rather than a few pulses that differ from it. */
bool ws_is_systematic(const ws_result_t *lane, const ws_finding_t *finding);

/* Names the other parts that the lane seems meant for, with the option for one if that works. */
void ws_suggest_other_part(const inquiry_t *inquiry);

/* causes_pixels.c: the colours are wrong. */
cause_test_t ws_cause_color_order, ws_cause_complement;

bool ws_differs_in_first_bit(const ws_result_t *lane, const ws_instance_t *pixel);

/* advice.c */

/* Every known part but the lane's own, the likeliest first. */
GPtrArray *ws_other_parts(const inquiry_t *inquiry);

/* Whether the change was tried and left the lane with no error. While advice is being gathered, it
 * asks for that trial instead. */
bool ws_change_mends(const inquiry_t *inquiry, const ws_change_t *change);

/* Adds "If <condition>, give <option>: ..." to the fix, if the user has left that setting open and
 * the capture then has no error. */
bool ws_advise(const inquiry_t *inquiry, const char *condition, const ws_change_t *change);

#endif
