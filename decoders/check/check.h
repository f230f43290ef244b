/* The steps of a check that are not one lane's own. */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

#include "ws/check.h"

/* The settings of the lane of that number, on that channel. */
ws_lane_t ws_check_lane(const ledsim_check_t *check, size_t index, size_t channel);

/* Gives an array of ws_lane_t for the channels in an array of size_t, or for the first `count`
 * channels if that is NULL. Required lanes that are left over get no channel, and so will fail. */
GArray *ws_check_lanes_on(const ledsim_check_t *check, const GArray *channels, size_t count);

/* The channels in an array of size_t, as a list for --channels. channel_list.c has it. */
char *ws_channel_list(const wave_info_t *info, const GArray *channels);

/* Adds to an array of ws_result_t what shows only beside the other lanes. across_lanes.c has it. */
void ws_compare_lanes(const GPtrArray *results);

#endif
