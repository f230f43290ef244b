/* Checks several captures in one call, and takes the worst verdict. */
#ifndef VERIFY_BATCH_H
#define VERIFY_BATCH_H

#include "verification.h"

typedef struct {
    bool as_json;
    const char *junit_path; /* or NULL */
} batch_output_t;

/* Sorts paths, which end in NULL, into captures: a GPtrArray of paths for each. The files of a
 * Saleae binary export are one capture. */
GPtrArray *batch_captures(const char *const *paths);

/* A capture that cannot be checked does not stop the rest, but makes the status STATUS_ERROR. */
exit_status_t batch_verify(verification_t *verification, const GPtrArray *captures,
                           const input_settings_t *settings, batch_output_t output, GError **error);

#endif
