/* The options that say what counts as a difference, for diff and for [capture] scenarios. */
#ifndef DIFF_DIFF_OPTIONS_H
#define DIFF_DIFF_OPTIONS_H

#include "cli/options.h"
#include "comparison.h"

extern const option_group_t diff_options;

/* Sets all but the channels and labels. The rules point to the lanes, if the options name parts. */
bool comparison_rules_read(const options_t *options, const lanes_t *lanes,
                           comparison_rules_t *rules, GError **error);

#endif
