#include "io/stored.h"

#include "io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

bool wave_stored_open(wave_stored_t *stored, const char *path, const char *name, GError **error)
{
    *stored = (wave_stored_t){.name = name, .pipe = -1};
    stored->file = g_str_equal(path, "-") ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (stored->file < 0 || fstat(stored->file, &status) != 0)
        return WAVE_FAIL_ERRNO(error, "read", name);
    if (S_ISREG(status.st_mode) && lseek(stored->file, 0, SEEK_CUR) == 0) {
        stored->size = (uint64_t)status.st_size;
        return true;
    }
    stored->pipe = stored->file;
    stored->file = wave_scratch_open(g_get_tmp_dir());
    return stored->file >= 0 || WAVE_FAIL_SCRATCH(error);
}

void wave_stored_close(wave_stored_t *stored)
{
    if (stored->file >= 0)
        close(stored->file);
    if (stored->pipe >= 0)
        close(stored->pipe);
}

/* A piece that is all zeros is left as a hole, so that an idle line takes no room on the disk. */
static bool keep(const wave_stored_t *stored, const uint8_t *piece, size_t size)
{
    if (size == 0 || piece[0] != 0 || memcmp(piece, piece + 1, size - 1) != 0)
        return wave_write_all(stored->file, piece, size);
    return ftruncate(stored->file, (off_t)stored->size) == 0 &&
           lseek(stored->file, 0, SEEK_END) >= 0;
}

bool wave_stored_read(wave_stored_t *stored, uint64_t offset, void *buffer, size_t size,
                      size_t *got, GError **error)
{
    bool from_pipe = stored->pipe >= 0 && offset >= stored->size;
    /* A file that is still growing is read to the same end on every pass. */
    size_t kept = (size_t)MIN(size, stored->size - MIN(offset, stored->size));
    ssize_t count =
        TEMP_FAILURE_RETRY(from_pipe ? read(stored->pipe, buffer, size)
                                     : pread(stored->file, buffer, kept, (off_t)offset));
    if (count < 0)
        return WAVE_FAIL_ERRNO(error, "read", stored->name);
    *got = (size_t)count;
    if (!from_pipe)
        return true;
    if (count == 0) {
        close(stored->pipe);
        stored->pipe = -1;
    }
    stored->size += *got;
    return keep(stored, buffer, *got) || WAVE_FAIL_SCRATCH(error);
}
