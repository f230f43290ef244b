#include "main/remote.h"

#include "kernel/scheduler.h"
#include "main/watchdog.h"
#include "run.h"
#include "soc/pins.h"

#include <errno.h>
#include <execinfo.h>
#include <malloc.h>
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

/* Signal handlers need it, so it is at file scope. */
static struct {
    espsim_remote_result_t result;
    volatile sig_atomic_t is_sent;
    _Alignas(max_align_t) char stack[ESPSIM_SIGNAL_STACK_BYTES];
} answer;

/* All that is sent goes through here, which a signal handler may call. */
static void send_bytes(const void *data, size_t count)
{
    for (const char *bytes = data; count;) {
        ssize_t sent = send(ESPSIM_REMOTE_SOCKET, bytes, count, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            _exit(1);
        bytes += MAX(sent, 0);
        count -= (size_t)MAX(sent, 0);
    }
}

static bool reply(espsim_reply_kind_t kind, int64_t value, const void *data, size_t bytes)
{
    send_bytes(&(espsim_reply_t){kind, value}, sizeof(espsim_reply_t));
    send_bytes(data, bytes);
    return true;
}

static bool begin(wave_sink_t *sink G_GNUC_UNUSED, const wave_info_t *info,
                  GError **error G_GNUC_UNUSED)
{
    int64_t high = 0;
    for (size_t i = 0; i < info->channel_count; i++)
        high |= (int64_t)info->channels[i].starts_high << i;
    return reply(ESPSIM_REPLY_BEGIN, high, NULL, 0);
}

static bool write_changes(wave_sink_t *sink G_GNUC_UNUSED, const wave_change_t *changes,
                          size_t count, GError **error G_GNUC_UNUSED)
{
    return reply(ESPSIM_REPLY_CHANGES, (int64_t)count, changes, count * sizeof *changes);
}

static bool end(wave_sink_t *sink G_GNUC_UNUSED, wave_time_t time, GError **error G_GNUC_UNUSED)
{
    return reply(ESPSIM_REPLY_END, time, NULL, 0);
}

static void send_result(const espsim_result_t *result G_GNUC_UNUSED)
{
    answer.is_sent = true;
    answer.result.data_pins = espsim_data_pins();
    answer.result.banged_pins = espsim_banged_pins();
    for (size_t i = 0; i < answer.result.run.note_count; i++)
        g_strlcpy(answer.result.sources[i], answer.result.run.notes[i].source,
                  sizeof answer.result.sources[i]);
    reply(ESPSIM_REPLY_RESULT, 0, &answer.result, sizeof answer.result);
}

/* A return address may belong to the next line, or the next function, so each is moved back into
 * its call. The frame that follows a signal's is the very instruction, and stays. */
static void trace_stack(const void *signal_frame)
{
    void **frames = answer.result.frames;
    answer.result.frame_count = backtrace(frames, ESPSIM_MAX_FRAMES);
    for (int i = answer.result.frame_count - 1; i > 0; i--)
        frames[i] = (char *)frames[i] - (frames[i - 1] != signal_frame);
}

/* The waveform and the notes so far are still sent. */
static _Noreturn void abandon(int signal, const void *signal_frame, const char *message)
{
    if (!answer.is_sent && espsim_is_running()) {
        answer.result.signal = signal;
        trace_stack(signal_frame);
        espsim_abandon_run(message);
        send_result(NULL);
    }
    _exit(1);
}

static void on_stuck(const char *message)
{
    abandon(SIGALRM, NULL, message);
}

static bool may_park(const void *loop)
{
    if (answer.is_sent || answer.result.parked_count == ESPSIM_MAX_PARKED)
        return false;
    answer.result.parked[answer.result.parked_count++] = (espsim_parking_t){loop, espsim_now()};
    return true;
}

static void on_crash(int signal, siginfo_t *info, void *context G_GNUC_UNUSED)
{
    answer.result.bad_address = signal == SIGSEGV ? (uintptr_t)info->si_addr : 0;
    abandon(signal, __builtin_return_address(0), "the program crashed");
}

static void on_exit_call(void)
{
    if (!answer.is_sent && espsim_is_running())
        abandon(0, NULL, "the program called exit(), which aborts on a chip");
}

static void catch_crashes(void)
{
    /* The first call loads a library, which a signal handler must not. */
    backtrace(answer.result.frames, 1);
    sigaltstack(&(stack_t){.ss_sp = answer.stack, .ss_size = sizeof answer.stack}, NULL);
    static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
    struct sigaction action = {.sa_sigaction = on_crash, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        sigaction(signals[i], &action, NULL);
    atexit(on_exit_call);
}

bool espsim_serve_command(espsim_program_t *program)
{
    espsim_request_t request;
    if (recv(ESPSIM_REMOTE_SOCKET, &request, sizeof request, MSG_WAITALL) != sizeof request)
        return false;
    program->config = request.config;
    program->config.chip = espsim_chip_find(request.chip);
    program->config.log = stdout;
    program->pins = request.pins;
    wave_sink_t sink = {begin, write_changes, end, NULL};
    program->sink = request.pins.count ? &sink : NULL;
    program->on_result = send_result;
    /* Firmware takes for granted that a pointer fits 32 bits. This keeps the heap low enough. */
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_MAX, 0);
    catch_crashes();
    espsim_on_watchdog(on_stuck, may_park);
    espsim_run_program(program, &answer.result.run);
    program->sink = NULL;
    return true;
}
