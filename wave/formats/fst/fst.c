/* GTKWave's FST, which Verilator, Icarus and NVC write. GTKWave's own fst2vcd turns it into a VCD
 * in a scratch file, and that is read in its place. */
#include "io/bounds.h"
#include "io/convert.h"
#include "io/files.h"
#include "wave/format.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

/* A block is a byte for its type, and then a big-endian size that counts itself. */
#define BLOCK_HEAD_SIZE 9u
#define HEADER_BLOCK 0
#define HEADER_BLOCK_SIZE 329u
#define GZIP_BLOCK 0xfe /* wraps the whole file */
#define GZIP_AT 17u
#define UNFINISHED_BLOCK 0xff

/* fst2vcd never returns from some damaged files. */
#define STALL_SECONDS 30
#define PIECE_SIZE 65536u

static uint64_t block_size(const uint8_t *head)
{
    uint64_t size = 0;
    memcpy(&size, head + 1, sizeof size);
    return GUINT64_FROM_BE(size);
}

static bool sniff(wave_bytes_t head)
{
    return (head.data[0] == HEADER_BLOCK && block_size(head.data) == HEADER_BLOCK_SIZE) ||
           (head.data[0] == GZIP_BLOCK && memcmp(head.data + GZIP_AT, "\x1f\x8b", 2) == 0);
}

/* A file that is cut short is the usual damage, and fst2vcd may hang on it. */
static bool check_blocks(wave_source_t *source, int file, GError **error)
{
    uint64_t end = (uint64_t)lseek(file, 0, SEEK_END);
    uint8_t head[BLOCK_HEAD_SIZE];
    for (uint64_t at = 0; at < end; at += 1 + block_size(head)) {
        bool has_head = pread(file, head, sizeof head, (off_t)at) == sizeof head;
        if (has_head && head[0] == UNFINISHED_BLOCK)
            break;
        if (!has_head || block_size(head) < sizeof head - 1 || block_size(head) >= end - at)
            return WAVE_FAIL(
                source, error, WAVE_ERROR_DAMAGED,
                "this FST file is cut short; let the simulation end, or copy it again");
    }
    return true;
}

/* Copies fst2vcd's output until it ends. */
static bool copy_output(wave_source_t *source, int output, int copy, GError **error)
{
    char piece[PIECE_SIZE];
    for (uint64_t total = 0; total <= WAVE_MAX_UNPACKED_BYTES;) {
        struct pollfd wanted = {.fd = output, .events = POLLIN};
        if (TEMP_FAILURE_RETRY(poll(&wanted, 1, STALL_SECONDS * 1000)) == 0)
            return WAVE_FAIL(source, error, WAVE_ERROR_DAMAGED,
                             "fst2vcd gave nothing for %d s, so this FST file may be damaged; "
                             "write it again, or as VCD",
                             STALL_SECONDS);
        ssize_t size = TEMP_FAILURE_RETRY(read(output, piece, PIECE_SIZE));
        if (size <= 0)
            return size == 0 || WAVE_FAIL_ERRNO(error, "read", "from fst2vcd");
        if (!wave_write_all(copy, piece, (size_t)size))
            return WAVE_FAIL_SCRATCH(error);
        total += (uint64_t)size;
    }
    return WAVE_FAIL(source, error, WAVE_ERROR_LIMIT, WAVE_TOO_LARGE);
}

static bool run_fst2vcd(wave_source_t *source, int file, int copy, GError **error)
{
    /* The file goes in as standard input, so its name is in no command line, and a file that came
     * through a pipe or gzip is read alike. */
    const char *const words[] = {"fst2vcd", "-f", "/proc/self/fd/0", NULL};
    g_autoptr(GError) cause = NULL;
    GPid process = 0;
    int output = -1;
    if (!g_spawn_async_with_pipes_and_fds(
            NULL, words, NULL,
            G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL, NULL,
            NULL, file, -1, -1, NULL, NULL, 0, &process, NULL, &output, NULL, &cause))
        return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                         "it is an FST file, which is read through GTKWave's fst2vcd, and that "
                         "%s; install the package gtkwave, or have the simulator write VCD",
                         cause->code == G_SPAWN_ERROR_NOENT ? "is not installed"
                                                            : "does not start");
    bool copied = copy_output(source, output, copy, error);
    if (!copied)
        kill(process, SIGKILL);
    close(output);
    int status = 0;
    TEMP_FAILURE_RETRY(waitpid(process, &status, 0));
    if (!copied || (status == 0 && lseek(copy, 0, SEEK_END) > 0))
        return copied;
    return WAVE_FAIL(
        source, error, WAVE_ERROR_DAMAGED,
        "fst2vcd cannot read this FST file (%s %d); let the simulation end, or have it "
        "write VCD",
        WIFSIGNALED(status) ? "signal" : "exit status",
        WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status));
}

static bool convert(wave_source_t *source, GError **error)
{
    int file = wave_source_descriptor(source, error);
    if (file < 0 || !check_blocks(source, file, error))
        return false;
    int copy = wave_scratch_open(g_get_tmp_dir());
    if (copy < 0)
        return WAVE_FAIL_SCRATCH(error);
    bool converted = run_fst2vcd(source, file, copy, error);
    wave_source_replace(source, copy);
    return converted;
}

const wave_format_t wave_fst_format = {
    .name = "fst",
    .endings = (const char *const[]){".fst", NULL},
    .sniff = sniff,
    .convert_to_vcd = convert,
};
