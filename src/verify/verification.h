/* Checks the lanes of a capture as the options describe them. */
#ifndef VERIFY_VERIFICATION_H
#define VERIFY_VERIFICATION_H

#include "input/input_options.h"
#include "input/lanes/lane_options.h"
#include "report/report.h"

extern const option_group_t expect_options; /* --expect */

/* The groups that verify_capture() reads, for a command's list. */
#define VERIFICATION_GROUPS                                                                        \
    &lane_options, &chipset_file_options, &input_options, &expect_options, &rule_options,          \
        &report_options, &html_options

/* A check that is set up, so that a wrong option is refused before a capture is made or read. */
typedef struct verification verification_t;

/* The options must outlast it. */
verification_t *verification_new(const options_t *options, GError **error);
void verification_free(verification_t *verification);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(verification_t, verification_free)

/* Finds the capture's lanes and checks them. Free the report before the verification. The
 * listener may be NULL. It may have to begin again, and may hear channels that prove to be no
 * lanes: each lane of the report has the `index` by which it was heard last. */
report_t *verify_capture(verification_t *verification, input_t *input,
                         const ws_listener_t *listener, GError **error);

#endif
