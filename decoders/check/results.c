#include "ws/results.h"

#include <math.h>

const char *ws_verdict_name(ws_verdict_t verdict)
{
    static const char *const names[] = {"pass", "inconclusive", "fail"};
    return names[verdict];
}

uint64_t ws_proper_leds(const ws_result_t *lane)
{
    return lane->leds ? lane->leds : lane->usual_leds;
}

bool ws_has_readable_bits(const ws_result_t *lane)
{
    return lane->bits && !lane->too_coarse && !ws_finding(lane, WS_INVERTED);
}

const ws_finding_t *ws_finding(const ws_result_t *lane, ws_kind_t kind)
{
    for (size_t i = 0; i < lane->finding_count; i++) {
        if (lane->findings[i].kind == kind)
            return &lane->findings[i];
    }
    return NULL;
}

wave_time_t ws_mean(const ws_times_t *times)
{
    return llround(times->sum / (double)times->count);
}

bool ws_margin(const ws_times_t *times, wave_time_t *margin)
{
    ledsim_window_t window = times->window;
    if (!times->count || (!window.min_ns && !window.max_ns))
        return false;
    wave_time_t above_min = window.min_ns ? times->min - window.min_ns * WAVE_NS : INT64_MAX;
    wave_time_t below_max = window.max_ns ? window.max_ns * WAVE_NS - times->max : INT64_MAX;
    *margin = MIN(above_min, below_max);
    return true;
}

bool ws_high_margin(const ws_result_t *lane, wave_time_t *margin)
{
    wave_time_t zeros = INT64_MAX;
    wave_time_t ones = INT64_MAX;
    bool has_zeros = ws_margin(&lane->times[WS_TIME_T0H], &zeros);
    bool has_ones = ws_margin(&lane->times[WS_TIME_T1H], &ones);
    *margin = MIN(zeros, ones);
    return has_zeros || has_ones;
}
