#include "child.h"

#include "analog.h"
#include "cli/failure.h"
#include "loader.h"
#include "recorder.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define MAX_BODY_BYTES (1u << 24)

typedef struct {
    uint32_t kind;
    uint32_t size;
    uint64_t value;
} header_t;

struct sigrok_child {
    pid_t process;
    FILE *pipe;
    const wave_source_t *source;
    const char *format;
    message_t message;
};

/* ---- In the child ---- */

typedef struct {
    wave_sink_t sink;
    FILE *pipe;
    const foreign_file_t *file;
    int descriptor;
    uint64_t offset;
} worker_t;

static bool send_message(worker_t *worker, message_kind_t kind, uint64_t value, const void *body,
                         size_t size)
{
    header_t header = {kind, (uint32_t)size, value};
    fwrite(&header, sizeof header, 1, worker->pipe);
    fwrite(body, 1, size, worker->pipe);
    if (fflush(worker->pipe) != 0)
        _exit(1);
    return true;
}

static bool send_begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    (void)error;
    for (const wave_channel_t *c = info->channels; c < info->channels + info->channel_count; c++)
        send_message((worker_t *)sink, MESSAGE_CHANNEL, c->starts_high, c->name,
                     strlen(c->name) + 1);
    return send_message((worker_t *)sink, MESSAGE_BEGIN, info->samplerate_hz, "", 0);
}

static bool send_changes(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                         GError **error)
{
    (void)error;
    worker_t *worker = (worker_t *)sink;
    return send_message(worker, MESSAGE_CHANGES, worker->offset, changes, count * sizeof *changes);
}

static bool send_end(wave_sink_t *sink, wave_time_t end, GError **error)
{
    (void)error;
    return send_message((worker_t *)sink, MESSAGE_END, (uint64_t)end, "", 0);
}

static bool read_piece(void *context, void *buffer, size_t size, size_t *got, GError **error)
{
    worker_t *worker = context;
    ssize_t count = pread(worker->descriptor, buffer,
                          MIN(size, worker->file->size - worker->offset), (off_t)worker->offset);
    if (count < 0)
        return FAIL(error, "%s", g_strerror(errno));
    *got = (size_t)count;
    foreign_file_patch(worker->file, worker->offset, buffer, *got);
    /* An analog file is read twice. */
    worker->offset = count ? worker->offset + *got : 0;
    return true;
}

static G_GNUC_NORETURN void work(const sigrok_module_t *sigrok, worker_t *worker,
                                 const wave_read_options_t *options)
{
    /* The parent reports a crash in one line, and no core file should be left of it. */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    int nowhere = open("/dev/null", O_WRONLY);
    if (nowhere >= 0)
        dup2(nowhere, STDERR_FILENO);

    worker->sink = (wave_sink_t){send_begin, send_changes, send_end, NULL};
    recorder_t *recorder = recorder_new(&worker->sink, UINT64_MAX);
    sigrok_receiver_t *receiver = recorder_receiver(recorder);
    sigrok_file_t file = {worker->file->module, (const char *const *)worker->file->options->pdata,
                          read_piece, worker};
    GError *error = NULL;
    bool ok = worker->file->is_analog ? sigrok_read_analog(sigrok, &file, options, receiver, &error)
                                      : sigrok->read_file(&file, receiver, &error);
    if (!ok || !recorder_finish(recorder, &error))
        send_message(worker, MESSAGE_ERROR, 0, error->message, strlen(error->message) + 1);
    _exit(0);
}

/* ---- In the parent ---- */

sigrok_child_t *sigrok_child_start(const wave_capture_t *capture, const foreign_file_t *file,
                                   GError **error)
{
    const sigrok_module_t *sigrok = sigrok_load(error);
    int descriptor = sigrok ? wave_source_descriptor(capture->source, error) : -1;
    if (descriptor < 0)
        return NULL;
    int ends[2] = {-1, -1};
    pid_t process = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;
    if (process == 0) {
        close(ends[0]);
        worker_t worker = {.pipe = fdopen(ends[1], "w"), .file = file, .descriptor = descriptor};
        work(sigrok, &worker, &capture->options);
    }
    if (process < 0) {
        wave_source_error(capture->source, error, WAVE_ERROR_IO,
                          "cannot start a process to read it: %s", g_strerror(errno));
        close(ends[0]);
        close(ends[1]);
        return NULL;
    }
    close(ends[1]);
    sigrok_child_t *child = g_new(sigrok_child_t, 1);
    *child = (sigrok_child_t){
        process, fdopen(ends[0], "r"), capture->source, file->name, {.body = g_byte_array_new()}};
    return child;
}

void sigrok_child_stop(sigrok_child_t *child)
{
    if (!child)
        return;
    kill(child->process, SIGKILL);
    waitpid(child->process, NULL, 0);
    fclose(child->pipe);
    g_byte_array_unref(child->message.body);
    g_free(child);
}

static bool receive(sigrok_child_t *child)
{
    header_t header;
    if (fread(&header, sizeof header, 1, child->pipe) != 1 || header.size > MAX_BODY_BYTES)
        return false;
    message_t *message = &child->message;
    message->kind = (message_kind_t)header.kind;
    message->value = header.value;
    g_byte_array_set_size(message->body, header.size);
    return !header.size || fread(message->body->data, header.size, 1, child->pipe) == 1;
}

const message_t *sigrok_child_receive(sigrok_child_t *child, GError **error)
{
    bool received = receive(child);
    if (received && child->message.kind != MESSAGE_ERROR)
        return &child->message;
    wave_source_error(child->source, error, WAVE_ERROR_DAMAGED,
                      "libsigrok cannot read it as %s: %s; save it again, or as VCD", child->format,
                      received ? (const char *)child->message.body->data : "its reader crashed");
    return NULL;
}
