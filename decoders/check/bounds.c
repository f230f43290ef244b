#include "bounds.h"

#include "readings.h"

#define STUCK_NS 5000
#define COARSE_NS 250
#define NEVER (INT64_MAX / 2)

/* The shortest reading whose real width must have been `ns` or more, even a sample shorter. */
static wave_time_t surely_reaches(int64_t ns, wave_time_t resolution)
{
    return ns * WAVE_NS - WAVE_NS / 2 + resolution;
}

/* The shortest reading whose real width may have been `ns` or more, if it was a sample longer. */
static wave_time_t may_reach(int64_t ns, wave_time_t resolution)
{
    return surely_reaches(ns, -resolution);
}

static wave_time_t measures(int64_t ns)
{
    return surely_reaches(ns, 0);
}

/* A real width is strictly less than a sample from its reading. So a reading a whole sample past a
 * limit is surely outside, while an exact time on the limit is inside. */
static window_bounds_t window_bounds(ledsim_window_t window, wave_time_t resolution)
{
    window_bounds_t bounds = {{-NEVER, NEVER}, {-NEVER, NEVER}, {0, 0}};
    if (window.min_ns) {
        int64_t min = window.min_ns;
        bounds.certain.from = surely_reaches(min, resolution);
        bounds.possible.from = MIN(bounds.certain.from, may_reach(min + 1, resolution));
    }
    if (window.max_ns) {
        int64_t max = window.max_ns;
        bounds.certain.until = may_reach(max + 1, resolution);
        bounds.possible.until = MAX(bounds.certain.until, surely_reaches(max, resolution));
    }
    wave_time_t reach = resolution ? 2 * ON_LIMIT + WAVE_NS : 0;
    bounds.near = (span_t){bounds.possible.from - reach, bounds.possible.until + reach};
    return bounds;
}

ledsim_window_t ws_window_of(const ledsim_chipset_t *chipset, ws_time_kind_t kind)
{
    const ledsim_window_t windows[WS_TIME_COUNT] = {
        chipset->t0h, chipset->t1h,    chipset->t0l,
        chipset->t1l, chipset->period, {.min_ns = chipset->reset_min_us * 1000u},
    };
    return windows[kind];
}

bounds_t ws_bounds(const ledsim_chipset_t *chipset, wave_time_t resolution, wave_time_t max_gap,
                   unsigned family_reset_us)
{
    bounds_t bounds = {0};
    for (ws_time_kind_t kind = 0; kind < WS_BIT_TIME_COUNT; kind++)
        bounds.window[kind] = window_bounds(ws_window_of(chipset, kind), resolution);

    bounds.one_from = measures(((int64_t)chipset->t0h.max_ns + chipset->t1h.min_ns + 1) / 2);
    /* A user's own part may be slow enough to allow longer highs. */
    bounds.stuck_from = measures(STUCK_NS);
    if (chipset->t1h.max_ns >= STUCK_NS)
        bounds.stuck_from = bounds.window[WS_TIME_T1H].possible.until;
    bounds.glitch_until = window_bounds((ledsim_window_t){GLITCH_NS, 0}, resolution).possible.from;

    ledsim_window_t lows = {0, MAX(chipset->t0l.max_ns, chipset->t1l.max_ns)};
    wave_time_t unexcused_from = lows.max_ns ? window_bounds(lows, resolution).possible.until : 0;
    bounds.stall_from = MAX(measures(STALL_NS), unexcused_from);
    bounds.gap_from =
        MAX(surely_reaches((max_gap + WAVE_NS / 2) / WAVE_NS, resolution), unexcused_from);
    bounds.reset_from = may_reach(chipset->reset_min_us * INT64_C(1000), resolution);
    /* The line was idle for at least as long as the capture shows, so a doubtful gap will do. */
    wave_time_t gap_from = may_reach((max_gap + WAVE_NS / 2) / WAVE_NS, resolution);
    bounds.frame_edge_from = MIN(bounds.reset_from, MAX(gap_from, unexcused_from));
    bounds.family_reset_from = may_reach(family_reset_us * INT64_C(1000), resolution);

    bounds.too_coarse = resolution >= measures(MAX(COARSE_NS, (int64_t)chipset->t0h.min_ns) + 1);
    return bounds;
}
