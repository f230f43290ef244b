/* A datasheet's limits as thresholds on measured widths, at one resolution.
 *
 * A width w sampled every r was really between w - r and w + r, each rounded to a nanosecond. Every
 * rule is monotonic in w, so it comes down to one comparison with a threshold made in advance. */
#ifndef BOUNDS_H
#define BOUNDS_H

#include "ws/results.h"

#define GLITCH_NS 100
#define STALL_NS 5000
/* No part has a level this short. It allows for two samples at 12 MHz. */
#define RUNT (170 * WAVE_NS)

/* From `from` up to, but not including, `until`. */
typedef struct {
    wave_time_t from, until;
} span_t;

typedef struct {
    span_t possible; /* anything else is surely outside the window */
    span_t certain;  /* surely inside it */
    span_t near;     /* what a width on one of its limits could read as, and all between */
} window_bounds_t;

typedef struct {
    window_bounds_t window[WS_BIT_TIME_COUNT];
    wave_time_t one_from;
    wave_time_t stuck_from;
    wave_time_t glitch_until;
    wave_time_t stall_from, gap_from, reset_from;
    wave_time_t
        frame_edge_from; /* so long an idle at the capture's end shows that no frame is cut */
    wave_time_t family_reset_from; /* no revision of the family would miss it */
    bool too_coarse;
} bounds_t;

static inline bool span_holds(span_t span, wave_time_t width)
{
    return width >= span.from && width < span.until;
}

static inline unsigned histogram_bin(wave_time_t width)
{
    return (unsigned)MIN((uint64_t)(width + WAVE_NS / 2) / WAVE_NS, WS_HISTOGRAM_BINS - 1);
}

ledsim_window_t ws_window_of(const ledsim_chipset_t *chipset, ws_time_kind_t kind);

bounds_t ws_bounds(const ledsim_chipset_t *chipset, wave_time_t resolution, wave_time_t max_gap,
                   unsigned family_reset_us);

/* For sorting times. */
static inline int compare_times(const void *a, const void *b)
{
    wave_time_t left = *(const wave_time_t *)a;
    wave_time_t right = *(const wave_time_t *)b;
    return (left > right) - (left < right);
}

#endif
