/* The options that disturb a simulation, or the recording of its pins. */
#ifndef OPTIONS_FAULT_OPTIONS_H
#define OPTIONS_FAULT_OPTIONS_H

#include "encode/job.h"

extern const option_group_t fault_options;

/* Changes only what the options name, so `chip` and `probe` must hold their defaults. */
bool faults_read(const options_t *options, espsim_config_t *chip, probe_settings_t *probe,
                 GError **error);

#endif
