#include "ws/results.h"

#include <math.h>

const char *ws_verdict_name(ws_verdict_t verdict)
{
    static const char *const names[] = {"pass", "inconclusive", "fail"};
    return names[verdict];
}

const char *ws_time_name(ws_time_kind_t kind)
{
    static const char *const names[WS_TIME_COUNT] = {"t0h", "t1h", "t0l", "t1l", "period", "reset"};
    return names[kind];
}

const char *ws_kind_name(ws_kind_t kind)
{
    static const char *const names[WS_KIND_COUNT] = {
        [WS_NO_DATA] = "no-data",
        [WS_INVERTED] = "inverted",
        [WS_UNKNOWN_LEVEL] = "unknown-level",
        [WS_STUCK_HIGH] = "stuck-high",
        [WS_T0H] = "t0h",
        [WS_T1H] = "t1h",
        [WS_GLITCH] = "glitch",
        [WS_GAP] = "gap",
        [WS_PREAMBLE] = "preamble",
        [WS_PARTIAL_PIXEL] = "partial-pixel",
        [WS_FRAME_LENGTH] = "frame-length",
        [WS_PIXEL] = "pixel",
        [WS_RESERVED_BYTE] = "reserved-byte",
        [WS_RESET] = "reset",
        [WS_STALL] = "stall",
        [WS_T0L] = "t0l",
        [WS_T1L] = "t1l",
        [WS_PERIOD] = "period",
    };
    return names[kind];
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
