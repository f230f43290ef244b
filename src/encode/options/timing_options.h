/* The options that set the bit timing, the clock and the latch. */
#ifndef OPTIONS_TIMING_OPTIONS_H
#define OPTIONS_TIMING_OPTIONS_H

#include "encode/job.h"

extern const option_group_t timing_options;

/* The caller frees `lanes` and `as_typed`, even after an error. */
bool timing_settings_read(const options_t *options, timing_settings_t *settings, GError **error);

#endif
