#include "ws/width.h"

#include "bounds.h"
#include "readings.h"

ws_verdict_t ws_width_verdict(const ws_result_t *lane, ws_time_kind_t kind, wave_time_t width)
{
    window_bounds_t window = ws_bounds(lane->chipset, lane->resolution, 0, 0).window[kind];
    if (lane->too_coarse)
        return WS_INCONCLUSIVE;
    const ws_highs_t *highs = kind <= WS_TIME_T1H ? &lane->highs[kind] : NULL;
    if (highs && highs->rests_on_steadiness && width <= highs->readings.max + WAVE_NS)
        return WS_PASS;
    if (highs && highs->is_on_limit && !span_holds(window.possible, width) &&
        ws_mean_explains(&highs->readings, width, lane->resolution))
        return WS_INCONCLUSIVE;
    if (!span_holds(window.possible, width))
        return WS_FAIL;
    return span_holds(window.certain, width) ? WS_PASS : WS_INCONCLUSIVE;
}
