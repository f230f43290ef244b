/* The ready-made main, which runs app_main and records its pins. The linker takes it from the
 * library only for a program that has no main of its own. */
#include "config/assumptions.h"
#include "main/arguments.h"
#include "main/watchdog.h"
#include "wave/sinks.h"

#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* The idle time before app_main, and after the run. */
#define MARGIN WAVE_MS
/* The time limit ends the run only once the pins have been still for this long. */
#define STILL_TIME (50 * WAVE_US)

enum {
    STATUS_RAN,
    STATUS_FAULTY,
    STATUS_BAD_CALL,
};

void app_main(void);

/* Hands the stream to the file, with the margin added to its end. */
typedef struct {
    wave_sink_t sink;
    wave_sink_t *writer;
    const espsim_arguments_t *arguments;
    char names[WAVE_GROUP_CHANNELS][16];
} recording_t;

static bool begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    wave_sink_t *writer = ((recording_t *)sink)->writer;
    return writer->begin(writer, info, error);
}

static bool write_changes(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                          GError **error)
{
    wave_sink_t *writer = ((recording_t *)sink)->writer;
    espsim_feed_watchdog();
    return writer->write(writer, changes, count, error);
}

static bool end(wave_sink_t *sink, wave_time_t time, GError **error)
{
    wave_sink_t *writer = ((recording_t *)sink)->writer;
    espsim_stop_watchdog();
    return writer->end(writer, time + MARGIN, error);
}

static void boot(void *user)
{
    recording_t *recording = user;
    if (recording) {
        const espsim_arguments_t *arguments = recording->arguments;
        espsim_probe_t probes[WAVE_GROUP_CHANNELS];
        for (size_t i = 0; i < arguments->pin_count; i++) {
            g_snprintf(recording->names[i], sizeof recording->names[i], "GPIO%d",
                       arguments->pins[i]);
            probes[i] = (espsim_probe_t){arguments->pins[i], recording->names[i]};
        }
        espsim_record(probes, arguments->pin_count, &recording->sink);
    }
    espsim_start_watchdog();
    espsim_spend_time(MARGIN);
    app_main();
}

static int refuse(const char *message)
{
    fprintf(stderr, "%s: %s\n", program_invocation_short_name, message);
    return STATUS_BAD_CALL;
}

static int report(const espsim_result_t *result)
{
    static const char *const severities[] = {"note", "warning", "error"};
    if (result->outcome == ESPSIM_BAD_CONFIG || result->outcome == ESPSIM_SINK_FAILED)
        return refuse(result->message);
    bool stopped = result->outcome == ESPSIM_DEADLOCK || result->outcome == ESPSIM_PANIC;
    bool faulty = stopped;
    fflush(stdout);
    for (const espsim_note_t *note = result->notes; note < result->notes + result->note_count;
         note++) {
        fprintf(stderr, "%s: %s (at %.3f ms", severities[note->severity], note->message,
                (double)note->time / WAVE_MS);
        if (note->count > 1)
            fprintf(stderr, ", %" G_GUINT64_FORMAT " times", note->count);
        fputs(")\n", stderr);
        faulty |= note->severity == ESPSIM_ERROR;
    }
    if (stopped)
        fprintf(stderr, "error: %s\n", result->message);
    return faulty ? STATUS_FAULTY : STATUS_RAN;
}

/* A recording must know its pins from the start, so a silent copy of the process runs first. */
static bool dry_run(const espsim_config_t *config, espsim_result_t *result)
{
    espsim_result_t *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    fflush(NULL);
    pid_t child = shared == MAP_FAILED ? -1 : fork();
    if (child == 0) {
        if (freopen("/dev/null", "w", stdout))
            espsim_run(config, boot, NULL, shared);
        _exit(0);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0) {
        perror(program_invocation_short_name);
        return false;
    }
    if (WIFSIGNALED(status))
        fprintf(stderr,
                "error: the program crashed (%s); name its --pins to debug it in one process\n",
                g_strsignal(WTERMSIG(status)));
    *result = *shared;
    munmap(shared, sizeof *shared);
    return status == 0;
}

static int find_pins(espsim_arguments_t *arguments)
{
    espsim_result_t result;
    if (!dry_run(&arguments->config, &result))
        return STATUS_FAULTY;
    g_autoptr(GError) error = NULL;
    for (int gpio = 0; gpio < ESPSIM_MAX_GPIOS; gpio++)
        if (result.sending_pins >> gpio & 1 && !espsim_add_pin(arguments, gpio, &error))
            return refuse(error->message);
    if (arguments->pin_count)
        return STATUS_RAN;
    int status = report(&result);
    return status ? status
                  : refuse("no peripheral sent anything; give more --time, or name the --pins");
}

static int record(espsim_arguments_t *arguments)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(wave_sink_t) writer = wave_writer_new(arguments->output, &error);
    if (!writer)
        return refuse(error->message);
    recording_t recording = {{begin, write_changes, end, NULL}, writer, .arguments = arguments};
    espsim_result_t result;
    arguments->config.log = stdout;
    espsim_run(&arguments->config, boot, &recording, &result);
    int status = report(&result);
    if (status != STATUS_BAD_CALL) {
        printf("wrote %s: %.3f ms of the %s's", arguments->output,
               (double)(result.time + MARGIN) / WAVE_MS, arguments->config.chip->title);
        for (size_t i = 0; i < arguments->pin_count; i++)
            printf(" %s", recording.names[i]);
        putchar('\n');
    }
    return status;
}

int main(int argc G_GNUC_UNUSED, char **argv)
{
    /* The locale is for the characters in the help. Numbers are still printed as on a chip. */
    setlocale(LC_CTYPE, "");
    setvbuf(stdout, NULL, _IOLBF, 0);
    g_autoptr(GError) error = NULL;
    espsim_arguments_t arguments;
    int status =
        espsim_read_arguments(argv, &arguments, &error) ? STATUS_RAN : refuse(error->message);
    arguments.config.time_limit += MARGIN;
    arguments.config.still_time = STILL_TIME;
    if (status == STATUS_RAN && !arguments.pin_count)
        status = find_pins(&arguments);
    if (status == STATUS_RAN)
        status = record(&arguments);
    g_free(arguments.output);
    return status;
}
