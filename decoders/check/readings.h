/* What many readings of one width prove together, where a single reading proves less. */
#ifndef READINGS_H
#define READINGS_H

#include "ws/results.h"

/* A mean this near a limit may be a width just on it, from a crystal that is a little off. */
#define ON_LIMIT (5 * WAVE_NS)

/* Whether the width is steady, and both of its readings are inside the window. */
bool ws_is_steadily_inside(const ws_readings_t *readings, ledsim_window_t window);

/* Whether the readings are sampled, and their mean is on a limit. */
bool ws_is_on_limit(const ws_readings_t *readings, ledsim_window_t window, wave_time_t resolution);

/* Whether a width at the mean could give that reading. */
bool ws_mean_explains(const ws_readings_t *readings, wave_time_t reading, wave_time_t resolution);

#endif
