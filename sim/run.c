/* A run from start to end: checks its configuration, runs its tasks, and resets the chip. */
#include "run.h"

#include "config/assumptions.h"
#include "kernel/run_notes.h"
#include "kernel/scheduler.h"
#include "soc/chips.h"
#include "soc/heap.h"
#include "soc/recorder.h"
#include "soc/sleep.h"

#include <string.h>

#define EPILOGUE_TIME WAVE_S

/* The linker marks the ends of the array that ESPSIM_RUN_STATE adds to. */
extern const espsim_run_state_t espsim_states_start[] __asm__("__start_espsim_run_states");
extern const espsim_run_state_t espsim_states_end[] __asm__("__stop_espsim_run_states");

/* The linker marks the ends of ESPSIM_BSS_ATTR's section, if a program has one. */
extern char espsim_bss_start[] __asm__("__start_espsim_bss") __attribute__((weak));
extern char espsim_bss_end[] __asm__("__stop_espsim_bss") __attribute__((weak));

static void reset_chip(void)
{
    if (espsim_bss_start)
        memset(espsim_bss_start, 0, (uintptr_t)espsim_bss_end - (uintptr_t)espsim_bss_start);
    size_t bytes = (uintptr_t)espsim_states_end - (uintptr_t)espsim_states_start;
    for (size_t i = 0; i < bytes / sizeof espsim_states_start[0]; i++)
        memset(espsim_states_start[i].start, 0, espsim_states_start[i].bytes);
}

espsim_config_t espsim_default_config(const espsim_chip_t *chip)
{
    return (espsim_config_t){
        .chip = chip,
        .psram = chip ? espsim_usual_psram(chip) : ESPSIM_MEMORY_SRAM,
        .assumed =
            {
                .irq_latency = 2 * WAVE_US,
                .parlio_restart = 3 * WAVE_US,
                .rmt_restart = 3 * WAVE_US,
                .load_burst = WAVE_US,
                .rgb_vsync_clocks = -1,
                .dma_fifo_bytes = 128,
                .usable_bandwidth_percent = 75,
                .reserved_sram_bytes = 96 * 1024,
                .i80_idle = ESPSIM_FILL_HOLD,
                .rgb_blanking = ESPSIM_FILL_LOW,
                .underrun = ESPSIM_FILL_STALE,
                .spi_bus_lock = 2 * WAVE_US,
                .idf_major = 5,
            },
    };
}

static bool check_config(const espsim_config_t *config, espsim_result_t *result)
{
    const char *problem = espsim_fault_problem(&config->faults);
    if (!problem)
        problem = espsim_assumption_problem(&config->assumed);
    if (MIN(config->time_limit, config->still_time) < 0 ||
        MAX(config->time_limit, config->still_time) > WAVE_MAX_TIME)
        problem = "the time limit must be from 0 to 26 days";
    if (!config->chip || config->psram >= ESPSIM_MEMORY_KINDS)
        problem = "the chip or its memory is not one that is simulated";
    if (espsim_is_running())
        problem = "a run is already in progress";

    if (problem)
        g_strlcpy(result->message, problem, sizeof result->message);
    else if (!config->chip->memory[config->psram].bytes)
        g_snprintf(result->message, sizeof result->message, "the %s takes no %s PSRAM",
                   config->chip->title, espsim_memory_name(config->psram));
    else if (config->psram_hz && !espsim_has_psram_speed(config->chip, config->psram_hz))
        g_snprintf(result->message, sizeof result->message, "the %s runs no PSRAM at %g MHz",
                   config->chip->title, config->psram_hz / 1e6);
    return !result->message[0];
}

static void conclude(espsim_result_t *result)
{
    g_autoptr(GError) error = NULL;
    if (result->outcome != ESPSIM_SINK_FAILED && !espsim_recorder_end(&error)) {
        result->outcome = ESPSIM_SINK_FAILED;
        g_strlcpy(result->message, error->message, sizeof result->message);
    }
    result->time = espsim_now();
    result->sending_pins = espsim_sending_pins();
    espsim_collect_notes(result, espsim_recorder_origin());
}

void espsim_abandon_run(const char *message)
{
    espsim_result_t *result = espsim_result();
    result->outcome = ESPSIM_PANIC;
    g_strlcpy(result->message, message, sizeof result->message);
    conclude(result);
}

static const espsim_pin_hooks_t pin_hooks = {espsim_recorder_catch_up, espsim_last_change,
                                             espsim_sleep_until};

typedef struct {
    void (*function)(void *user);
    void *user;
    bool has_returned;
} epilogue_t;

static void call_epilogue(void *user)
{
    epilogue_t *epilogue = user;
    epilogue->function(epilogue->user);
    epilogue->has_returned = true;
    espsim_stop(ESPSIM_FINISHED, "the epilogue has returned");
}

static void run_epilogue(epilogue_t epilogue, espsim_result_t *result)
{
    espsim_result_t kept = *result;
    while (!epilogue.has_returned) {
        espsim_limit_time(espsim_now() + EPILOGUE_TIME);
        espsim_schedule(call_epilogue, &epilogue, &pin_hooks);
        *result = kept;
    }
}

espsim_outcome_t espsim_run(const espsim_config_t *config, void (*function)(void *user), void *user,
                            espsim_result_t *result)
{
    return espsim_run_with_epilogue(config, function, NULL, user, result);
}

espsim_outcome_t espsim_run_with_epilogue(const espsim_config_t *config,
                                          void (*function)(void *user),
                                          void (*epilogue)(void *user), void *user,
                                          espsim_result_t *result)
{
    memset(result, 0, sizeof *result);
    if (!check_config(config, result)) {
        result->outcome = ESPSIM_BAD_CONFIG;
        return result->outcome;
    }
    /* A call that was refused outside a run has left a note. */
    reset_chip();
    espsim_open_run(config, result);

    espsim_schedule(function, user, &pin_hooks);
    conclude(result);
    if (epilogue)
        run_epilogue((epilogue_t){epilogue, user, false}, result);

    result->leaked_bytes = espsim_heap_release();
    espsim_close_run();
    reset_chip();
    return result->outcome;
}
