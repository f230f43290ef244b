/* A scenario's values, as the words that a command line would have. */
#ifndef GOLDEN_VALUES_H
#define GOLDEN_VALUES_H

#include "cli/options.h"

/* A path that a scenario names is relative to the scenario's own folder. */
char *path_beside(const char *scenario_path, const char *name);

/* The values of an option that repeats, which a scenario lists under one key. */
GPtrArray *split_values(const char *scenario_path, const option_t *option, const char *list);

#endif
