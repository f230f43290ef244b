/* What check.c offers to the choice of lanes. */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

#include "ws/check.h"

/* The settings of the lane of that number, on that channel. */
ws_lane_t ws_check_lane(const ledsim_check_t *check, size_t index, size_t channel);

/* Gives an array of ws_lane_t for the channels in an array of size_t, or for the first `count`
 * channels if that is NULL. Required lanes that are left over get no channel, and so will fail. */
GArray *ws_check_lanes_on(const ledsim_check_t *check, const GArray *channels, size_t count);

#endif
