/* The options that describe the lanes. */
#ifndef LANES_LANE_OPTIONS_H
#define LANES_LANE_OPTIONS_H

#include "cli/options.h"
#include "lanes.h"

extern const option_group_t lane_options;         /* --chipset, --lanes, --order and --leds */
extern const option_group_t chipset_file_options; /* --chipset-file */

catalogue_t *catalogue_from_options(const options_t *options, GError **error);

/* Reads both groups. */
lanes_t *lanes_from_options(const options_t *options, GError **error);

#endif
