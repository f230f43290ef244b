/* Checks the lanes of a capture file, as the user describes them. */
#ifndef VERIFY_VERIFICATION_H
#define VERIFY_VERIFICATION_H

#include "input/input.h"
#include "input/lanes/lanes.h"
#include "report/report.h"

typedef struct {
    ws_rules_t rules;
    const char *expect_path; /* of a pixel CSV, or NULL */
    bool every_frame;        /* its frames repeat over the whole capture */
    bool cross_check;
} verify_settings_t;

/* A check that is set up, so that a wrong option is refused before a capture is made or read. */
typedef struct verification verification_t;

/* Takes the lanes, even if it fails. */
verification_t *verification_new(lanes_t *lanes, const verify_settings_t *settings, GError **error);
void verification_free(verification_t *verification);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(verification_t, verification_free)

/* Finds the capture's lanes and checks them. Free the report before the verification. The
 * listener may be NULL; ws_check_capture() says what it hears. */
report_t *verify_capture(verification_t *verification, input_t *input,
                         const ws_listener_t *listener, GError **error);

#endif
