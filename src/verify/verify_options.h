/* The options of the commands that check a capture. */
#ifndef VERIFY_VERIFY_OPTIONS_H
#define VERIFY_VERIFY_OPTIONS_H

#include "input/input_options.h"
#include "input/lanes/lane_options.h"
#include "report/report_options.h"
#include "verification.h"

extern const option_group_t expect_options;
extern const option_group_t cross_check_options;

/* Reads those two groups, and the lane, chipset file and rule options. */
verification_t *verification_from_options(const options_t *options, GError **error);

#endif
