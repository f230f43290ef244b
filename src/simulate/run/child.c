#include "child.h"

#include "cli/failure.h"

#include <errno.h>
#include <signal.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define BATCH_CHANGES 2048

typedef struct {
    child_t *child;
    int socket;
    wave_sink_t *sink;
    bool has_begun, has_ended, has_result;
    bool is_cut_off; /* the program has gone, or has sent nonsense */
    wave_time_t time;
} link_t;

static bool receive(link_t *link, void *data, size_t count)
{
    for (char *bytes = data; count && !link->is_cut_off;) {
        ssize_t got = recv(link->socket, bytes, count, MSG_WAITALL);
        link->is_cut_off = got == 0 || (got < 0 && errno != EINTR);
        bytes += MAX(got, 0);
        count -= (size_t)MAX(got, 0);
    }
    return !link->is_cut_off;
}

static bool begin(link_t *link, uint64_t starts_high, GError **error)
{
    child_t *child = link->child;
    if (link->has_begun)
        return true;
    for (size_t i = 0; i < child->pins.count; i++) {
        g_snprintf(child->names[i], sizeof child->names[i], "GPIO%d", child->pins.gpios[i]);
        child->channels[i] =
            (wave_channel_t){child->names[i], child->names[i], .starts_high = starts_high >> i & 1};
    }
    link->has_begun = true;
    wave_info_t info = {"simulation", child->pins.count, child->channels};
    return link->sink->begin(link->sink, &info, error);
}

static bool end(link_t *link, wave_time_t time, GError **error)
{
    if (link->has_ended)
        return true;
    link->has_ended = true;
    return begin(link, 0, error) &&
           link->sink->end(link->sink, CLAMP(time, link->time, WAVE_MAX_TIME), error);
}

/* A stray write of the firmware's can reach the simulator's memory, so nothing is taken on trust.
 */
static bool are_sound(link_t *link, const wave_change_t *changes, size_t count)
{
    for (const wave_change_t *change = changes; change < changes + count; change++) {
        if (change->time <= link->time || change->time > WAVE_MAX_TIME || change->group ||
            change->plane || !change->toggled ||
            (uint64_t)change->toggled >> link->child->pins.count)
            return false;
        link->time = change->time;
    }
    return link->has_begun && !link->has_ended;
}

static bool take_changes(link_t *link, uint64_t count, GError **error)
{
    wave_change_t changes[BATCH_CHANGES] = {0};
    for (size_t batch; count; count -= batch) {
        batch = MIN(count, BATCH_CHANGES);
        if (!receive(link, changes, batch * sizeof *changes) || !are_sound(link, changes, batch)) {
            link->is_cut_off = true;
            break;
        }
        if (!link->sink->write(link->sink, changes, batch, error))
            return false;
    }
    return true;
}

static void take_result(link_t *link)
{
    espsim_remote_result_t *result = &link->child->result;
    link->has_result = receive(link, result, sizeof *result) &&
                       result->run.note_count <= ESPSIM_MAX_NOTES && result->frame_count >= 0 &&
                       result->frame_count <= ESPSIM_MAX_FRAMES;
    for (size_t i = 0; link->has_result && i < result->run.note_count; i++) {
        result->sources[i][sizeof result->sources[i] - 1] = '\0';
        result->run.notes[i].source = result->sources[i];
    }
}

static bool take_replies(link_t *link, GError **error)
{
    bool ok = true;
    for (espsim_reply_t reply; ok && !link->has_result && receive(link, &reply, sizeof reply);) {
        if (reply.kind == ESPSIM_REPLY_BEGIN)
            ok = begin(link, (uint64_t)reply.value, error);
        else if (reply.kind == ESPSIM_REPLY_CHANGES)
            ok = take_changes(link, (uint64_t)reply.value, error);
        else if (reply.kind == ESPSIM_REPLY_END)
            ok = end(link, reply.value, error);
        else if (reply.kind == ESPSIM_REPLY_RESULT)
            take_result(link);
        else
            link->is_cut_off = true;
    }
    return ok;
}

/* With its addresses fixed, where the host allows that, even a program that reads an uninitialized
 * variable does the same in each run of a search. */
static void set_up_process(void *data G_GNUC_UNUSED)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    personality(ADDR_NO_RANDOMIZE);
}

static bool start(const child_t *child, int socket, GPid *process, GError **error)
{
    const char *argv[] = {child->program, ESPSIM_REMOTE_OPTION, NULL};
    GSpawnFlags flags = G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDIN_FROM_DEV_NULL;
    if (child->is_silent)
        flags |= G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL;
    /* GLib may close the descriptor that it is given in the child, so it gets a copy. */
    int output = child->is_silent ? -1 : dup(STDERR_FILENO);
    bool has_started = g_spawn_async_with_pipes_and_fds(
        NULL, argv, NULL, flags, set_up_process, NULL, -1, output, -1, &socket,
        &(int){ESPSIM_REMOTE_SOCKET}, 1, process, NULL, NULL, NULL, error);
    if (output >= 0)
        close(output);
    return has_started;
}

static void describe_death(const link_t *link, int status)
{
    espsim_remote_result_t *result = &link->child->result;
    *result = (espsim_remote_result_t){.run = {.outcome = ESPSIM_PANIC, .time = link->time}};
    char *message = result->run.message;
    if (WIFSIGNALED(status)) {
        result->signal = WTERMSIG(status);
        g_strlcpy(message, "the program crashed", sizeof result->run.message);
    } else {
        g_snprintf(message, sizeof result->run.message,
                   "the program exited with status %d; firmware must not call exit(), nor have a "
                   "main() of its own",
                   WEXITSTATUS(status));
    }
}

bool child_run(child_t *child, wave_sink_t *sink, GError **error)
{
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
        return FAIL(error, "cannot start the program: %s", g_strerror(errno));
    espsim_request_t request = {.config = child->config, .pins = child->pins};
    g_strlcpy(request.chip, child->config.chip->name, sizeof request.chip);
    send(sockets[0], &request, sizeof request, MSG_NOSIGNAL);
    GPid process = 0;
    bool ok = start(child, sockets[1], &process, error);
    close(sockets[1]);
    link_t link = {child, sockets[0], sink};
    ok = ok && take_replies(&link, error);
    /* A program that still runs ends at its next reply. */
    close(sockets[0]);
    int status = 0;
    while (process && waitpid(process, &status, 0) < 0 && errno == EINTR)
        continue;
    if (!ok)
        return false;
    if (!link.has_result)
        describe_death(&link, status);
    if (child->result.run.outcome == ESPSIM_BAD_CONFIG)
        return FAIL(error, "%s", child->result.run.message);
    return end(&link, child->result.run.time, error);
}
