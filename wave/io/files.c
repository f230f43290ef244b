#include "io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

int wave_scratch_open(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, ".ledsim-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(path, O_RDWR | O_CLOEXEC, 0600);
    if (descriptor >= 0)
        unlink(path);
    return descriptor;
}

bool wave_write_all(int descriptor, const void *data, size_t size)
{
    const char *next = data;
    while (size > 0) {
        ssize_t written = write(descriptor, next, size);
        if (written < 0 && errno != EINTR)
            return false;
        if (written > 0) {
            next += written;
            size -= (size_t)written;
        }
    }
    return true;
}

void wave_errno_error(GError **error, const char *action, const char *name)
{
    int cause = errno;
    g_autofree char *shown = g_filename_display_name(name);
    g_set_error(error, WAVE_ERROR, WAVE_ERROR_IO, "cannot %s %s: %s", action, shown,
                g_strerror(cause));
}
