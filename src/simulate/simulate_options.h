/* The options of a simulation of the user's own firmware. */
#ifndef SIMULATE_SIMULATE_OPTIONS_H
#define SIMULATE_SIMULATE_OPTIONS_H

#include "encode/options/fault_options.h"
#include "simulation.h"
#include "verify/verify_options.h"

extern const option_group_t build_options;  /* -I, -D and --library */
extern const option_group_t target_options; /* --chip, its PSRAM, --pins and --time */

#define SIMULATE_OPTION_GROUPS                                                                     \
    &build_options, &target_options, &lane_options, &chipset_file_options, &expect_options,        \
        &rule_options, &fault_options

/* Reads those groups. `sources` ends in NULL. Clear the settings even after an error. */
bool simulate_settings_read(const options_t *options, const char *const *sources,
                            simulate_settings_t *settings, GError **error);

#endif
