/* Plain file calls that the library shares. Each leaves its cause in errno. */
#ifndef WAVE_FILES_H
#define WAVE_FILES_H

#include "wave/stream.h"

/* Opens a file with no name in that folder, which vanishes when it is closed. Returns -1 on
 * failure. */
int wave_scratch_open(const char *folder);

bool wave_write_all(int descriptor, const void *data, size_t size);

/* Sets the error to "cannot ACTION NAME: cause", from errno. */
void wave_errno_error(GError **error, const char *action, const char *name);
#define WAVE_FAIL_ERRNO(error, action, name) (wave_errno_error((error), (action), (name)), false)

/* Reports a failure of a scratch file in the temporary folder. */
#define WAVE_FAIL_SCRATCH(error)                                                                   \
    WAVE_FAIL_ERRNO((error), "use a temporary file in $TMPDIR,", g_get_tmp_dir())

#endif
