/* Finds the scenarios that a command line names, as files or as folders of any depth. */
#ifndef GOLDEN_SEARCH_H
#define GOLDEN_SEARCH_H

#include "scenario.h"

/* Lists each scenario_t once, and those of a folder by name. `paths` ends in NULL. Fails if any
 * scenario is wrong, or if a folder holds none. */
GPtrArray *find_scenarios(const char *const *paths, GError **error);

#endif
