/* Finds the scenarios that a command line names, as files or as folders of any depth. */
#ifndef GOLDEN_SEARCH_H
#define GOLDEN_SEARCH_H

#include "scenario.h"

/* Lists each scenario_t once, and those of a folder by name. `paths` ends in NULL. Adds to
 * `orphans` the path of each waveform of ledsim's in those folders that has no scenario. Fails if a
 * path is neither a scenario nor a folder that holds one. */
GPtrArray *find_scenarios(const char *const *paths, GPtrArray *orphans, GError **error);

#endif
