/* The options that say how to read a capture. */
#ifndef INPUT_INPUT_OPTIONS_H
#define INPUT_INPUT_OPTIONS_H

#include "cli/options.h"
#include "input.h"

/* --channels, --invert, --resolution, --samplerate, --raw-channels and --threshold */
extern const option_group_t input_options;

/* The options must outlast the settings. */
bool input_settings_read(const options_t *options, input_settings_t *settings, GError **error);

#endif
