#include "main/program.h"

#include "main/ending.h"
#include "main/watchdog.h"
#include "run.h"

#include <unistd.h>

void app_main(void);

/* From the Itanium C++ ABI: runs the destructors that a module has registered, each only once. */
void run_destructors_of(void *module) __asm__("__cxa_finalize");
extern char this_module __asm__("__dso_handle");

typedef struct {
    const espsim_program_t *program;
    const espsim_result_t *result;
    bool is_reported;
    espsim_ending_t ending;
    char names[WAVE_GROUP_CHANNELS][16];
} launch_t;

static void boot(void *user)
{
    launch_t *launch = user;
    const espsim_program_t *program = launch->program;
    espsim_probe_t probes[WAVE_GROUP_CHANNELS];
    for (size_t i = 0; i < program->pins.count; i++) {
        g_snprintf(launch->names[i], sizeof launch->names[i], "GPIO%d", program->pins.gpios[i]);
        probes[i] = (espsim_probe_t){program->pins.gpios[i], launch->names[i]};
    }
    if (program->pins.count)
        espsim_record(probes, program->pins.count, &launch->ending.sink);
    espsim_start_watchdog();
    espsim_spend_time(ESPSIM_MARGIN);
    for (espsim_constructor_fn *const *next = program->constructors;
         next < program->constructors_end; next++)
        (*next)((int)g_strv_length(program->argv), program->argv, environ);
    app_main();
}

static void report_once(launch_t *launch)
{
    if (!launch->is_reported && launch->program->on_result)
        launch->program->on_result(launch->result);
    launch->is_reported = true;
}

static void destroy_globals(void *user)
{
    report_once(user);
    espsim_start_watchdog();
    run_destructors_of(&this_module);
}

wave_time_t espsim_run_program(const espsim_program_t *program, espsim_result_t *result)
{
    espsim_config_t config = program->config;
    launch_t launch = {program, result, .ending = espsim_ending_before(program->sink, &config)};
    espsim_run_with_epilogue(&config, boot, destroy_globals, &launch, result);
    espsim_stop_watchdog();
    report_once(&launch);
    return launch.ending.end;
}
