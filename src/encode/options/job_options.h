/* Reads a job's settings. encode, plan and scenarios all come through here. */
#ifndef OPTIONS_JOB_OPTIONS_H
#define OPTIONS_JOB_OPTIONS_H

#include "board_options.h"
#include "fault_options.h"
#include "input/lanes/lane_options.h"
#include "picture_options.h"
#include "report/report_options.h"
#include "timing_options.h"

/* The groups that job_settings_read() reads, for a command's list. */
#define JOB_OPTION_GROUPS                                                                          \
    &lane_options, &chipset_file_options, &picture_options, &wiring_options, &chip_options,        \
        &timing_options, &fault_options, &rule_options

/* An option that the command does not have keeps its default. The settings must be cleared even
 * after an error. */
bool job_settings_read(const options_t *options, job_settings_t *settings, GError **error);

#endif
