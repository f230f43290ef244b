/* The ready-made main, which runs app_main and records its pins. The linker takes it from the
 * library only for a program that has no main of its own. */
#include "config/assumptions.h"
#include "main/arguments.h"
#include "main/remote.h"
#include "wave/output.h"
#include "wave/sinks.h"

#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    STATUS_RAN,
    STATUS_FAULTY,
    STATUS_BAD_CALL,
};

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

static void end_dry_run(const espsim_result_t *result G_GNUC_UNUSED)
{
    _exit(0);
}

/* A recording must know its pins from the start, so a silent copy of the process runs first. */
static bool dry_run(espsim_program_t program, espsim_result_t *result)
{
    espsim_result_t *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    fflush(NULL);
    pid_t child = shared == MAP_FAILED ? -1 : fork();
    if (child == 0) {
        program.on_result = end_dry_run;
        if (freopen("/dev/null", "w", stdout))
            espsim_run_program(&program, shared);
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

static int find_pins(espsim_program_t *program)
{
    espsim_result_t result;
    if (!dry_run(*program, &result))
        return STATUS_FAULTY;
    g_autoptr(GError) error = NULL;
    if (!espsim_pins_from_mask(result.sending_pins, &program->pins, &error))
        return refuse(error->message);
    if (program->pins.count)
        return STATUS_RAN;
    int status = report(&result);
    return status ? status
                  : refuse("no peripheral sent anything; give more --time, or name the --pins");
}

static int record(espsim_program_t program, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(wave_sink_t) writer = wave_writer_new(path, &error);
    if (!writer)
        return refuse(error->message);
    /* The writer has its own copy of standard output by now, so the log can move out of its way. */
    if (wave_is_standard_output(path))
        dup2(STDERR_FILENO, STDOUT_FILENO);
    program.sink = writer;
    program.config.log = stdout;
    espsim_result_t result;
    wave_time_t duration = espsim_run_program(&program, &result);
    int status = report(&result);
    if (status != STATUS_BAD_CALL) {
        printf("wrote %s: %.3f ms of the %s's", path, (double)duration / WAVE_MS,
               program.config.chip->title);
        for (size_t i = 0; i < program.pins.count; i++)
            printf(" GPIO%d", program.pins.gpios[i]);
        putchar('\n');
    }
    return status;
}

static int run(espsim_program_t *program)
{
    /* The locale is for the characters in the help. Numbers are still printed as on a chip. */
    setlocale(LC_CTYPE, "");
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (program->argv[0] && g_strcmp0(program->argv[1], ESPSIM_REMOTE_OPTION) == 0)
        return espsim_serve_command(program) ? STATUS_RAN : refuse("no request came");
    g_autoptr(GError) error = NULL;
    espsim_arguments_t arguments;
    int status = espsim_read_arguments(program->argv, &arguments, &error) ? STATUS_RAN
                                                                          : refuse(error->message);
    program->config = arguments.config;
    program->pins = arguments.pins;
    if (status == STATUS_RAN && !program->pins.count)
        status = find_pins(program);
    if (status == STATUS_RAN)
        status = record(*program, arguments.output);
    g_free(arguments.output);
    return status;
}

/* The C library would construct the program's globals before main, while there is no chip for them
 * to call. So the work is done from an entry of its list of constructors, which the linker sorts
 * ahead of any priority that a program may use (101 and up). The later entries run on the chip. */
static espsim_constructor_fn take_over;
__attribute__((used, section(".init_array.00100"))) static espsim_constructor_fn *take_over_entry =
    take_over;
extern espsim_constructor_fn *const first_constructor[] __asm__("__init_array_start");
extern espsim_constructor_fn *const constructors_end[] __asm__("__init_array_end");

static void take_over(int argc G_GNUC_UNUSED, char **argv, char **environment G_GNUC_UNUSED)
{
    espsim_constructor_fn *const *entry = first_constructor;
    while (*entry != take_over)
        entry++;
    exit(run(&(espsim_program_t){entry + 1, constructors_end, .argv = argv}));
}

/* It is never reached. The C library's need of it is what makes the linker take this file. */
int main(void)
{
    return STATUS_BAD_CALL;
}
