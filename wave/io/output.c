/* The bytes go to a file that has no name, so nothing is left behind however the process ends. The
 * commit gives it a name beside the target and renames it, with signals held off between the two.
 */
#include "wave/output.h"

#include "io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_LINK_DEPTH 40
#define MAX_NAME_TRIES 100
#define BUFFER_SIZE ((size_t)64 << 10)

struct wave_output {
    char *path;
    char *target; /* the path with its links followed; NULL for a device or a pipe */
    char *folder; /* of the target */
    int file;
    FILE *stream;
    int write_errno;
    char buffer[BUFFER_SIZE];
};

/* The stream has its own write function, so that the errno of the first failure is kept for the
 * commit. */
static ssize_t write_stream(void *cookie, const char *data, size_t size)
{
    wave_output_t *output = cookie;
    if (output->write_errno == 0 && !wave_write_all(output->file, data, size))
        output->write_errno = errno;
    return output->write_errno == 0 ? (ssize_t)size : 0;
}

/* Unlike realpath, it takes a link to a file that is not there yet. */
static char *follow_links(const char *path)
{
    char *target = g_strdup(path);
    for (int depth = 0; depth < MAX_LINK_DEPTH; depth++) {
        g_autofree char *link = g_file_read_link(target, NULL);
        if (!link)
            break;
        g_autofree char *folder = g_path_get_dirname(target);
        g_free(target);
        target = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
    return target;
}

bool wave_is_standard_output(const char *path)
{
    return path && (g_str_equal(path, "-") || g_str_equal(path, "/dev/stdout"));
}

static int open_file(wave_output_t *output)
{
    if (wave_is_standard_output(output->path))
        return dup(STDOUT_FILENO);
    struct stat status;
    bool exists = stat(output->path, &status) == 0;
    if (!exists && (errno != ENOENT || *output->path == '\0'))
        return -1;
    if (exists && !S_ISREG(status.st_mode))
        return open(output->path, O_WRONLY | O_CLOEXEC);
    if (exists && access(output->path, W_OK) != 0)
        return -1;
    output->target = follow_links(output->path);
    output->folder = g_path_get_dirname(output->target);
    int file = open(output->folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    return file >= 0 ? file : wave_scratch_open(output->folder);
}

wave_output_t *wave_output_open(const char *path, GError **error)
{
    wave_output_t *output = g_new0(wave_output_t, 1);
    output->path = g_strdup(path);
    output->file = open_file(output);
    if (output->file >= 0)
        output->stream = fopencookie(output, "w", (cookie_io_functions_t){.write = write_stream});
    if (!output->stream) {
        wave_errno_error(error, "write", path);
        wave_output_free(output);
        return NULL;
    }
    setvbuf(output->stream, output->buffer, _IOFBF, sizeof output->buffer);
    return output;
}

FILE *wave_output_stream(wave_output_t *output)
{
    return output->stream;
}

/* A file that replaces another takes its permissions, and must reach the disk first. */
static bool inherit_permissions(const wave_output_t *output, int file)
{
    struct stat old;
    if (stat(output->target, &old) != 0)
        return true;
    /* Only root may give a file away, and some file systems have no permissions. */
    bool is_same_owner = fchown(file, old.st_uid, old.st_gid) == 0;
    (void)fchmod(file, old.st_mode & (is_same_owner ? ALLPERMS : ACCESSPERMS));
    return fsync(file) == 0 || errno == EINVAL;
}

static bool link_as(const wave_output_t *output, const char *name)
{
    char self[32];
    g_snprintf(self, sizeof self, "/proc/self/fd/%d", output->file);
    return inherit_permissions(output, output->file) &&
           linkat(AT_FDCWD, self, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}

static void remove_keeping_errno(const char *name)
{
    int cause = errno;
    unlink(name);
    errno = cause;
}

/* The fallback for file systems on which a file without a name cannot be linked to one. */
static bool copy_as(wave_output_t *output, const char *name)
{
    int copy = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (copy < 0)
        return false;
    off_t offset = 0;
    ssize_t size;
    while ((size = pread(output->file, output->buffer, sizeof output->buffer, offset)) > 0 &&
           wave_write_all(copy, output->buffer, (size_t)size))
        offset += size;
    bool ok = size == 0 && inherit_permissions(output, copy);
    ok = close(copy) == 0 && ok;
    if (!ok)
        remove_keeping_errno(name);
    return ok;
}

static bool put_in_place(wave_output_t *output)
{
    for (int attempt = 0; attempt < MAX_NAME_TRIES; attempt++) {
        g_autofree char *name =
            g_strdup_printf("%s/.ledsim-%ld-%d", output->folder, (long)getpid(), attempt);
        bool is_named = link_as(output, name);
        if (!is_named && errno != EIO && errno != ENOSPC && errno != EDQUOT)
            is_named = copy_as(output, name);
        if (is_named && rename(name, output->target) == 0)
            return true;
        if (is_named)
            remove_keeping_errno(name);
        if (errno != EEXIST)
            break;
    }
    return false;
}

bool wave_output_commit(wave_output_t *output, GError **error)
{
    fflush(output->stream);
    if (output->write_errno == 0 && output->target) {
        sigset_t all;
        sigset_t before;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &before);
        if (!put_in_place(output))
            output->write_errno = errno;
        pthread_sigmask(SIG_SETMASK, &before, NULL);
    }
    errno = output->write_errno;
    const char *name = wave_is_standard_output(output->path) ? "standard output" : output->path;
    return errno == 0 || WAVE_FAIL_ERRNO(error, "write", name);
}

void wave_output_free(wave_output_t *output)
{
    if (!output)
        return;
    output->write_errno = ECANCELED;
    if (output->stream)
        fclose(output->stream);
    if (output->file >= 0)
        close(output->file);
    g_free(output->path);
    g_free(output->target);
    g_free(output->folder);
    g_free(output);
}
