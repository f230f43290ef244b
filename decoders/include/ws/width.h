/* One measured width, judged as the checker would. */
#ifndef WS_WIDTH_H
#define WS_WIDTH_H

#include "ws/results.h"

/* Whether a high time, low time or period is surely inside its window, surely outside, or neither
 * at the lane's resolution. */
ws_verdict_t ws_width_verdict(const ws_result_t *lane, ws_time_kind_t kind, wave_time_t width);

#endif
