#include "kernel/state.h"

#include "kernel/scheduler.h"
#include "soc/heap.h"
#include "soc/recorder.h"

#include <string.h>

#define MAX_LATENCY (10 * WAVE_S)
#define MAX_FIFO_BYTES 65536

static struct {
    espsim_config_t config;
    espsim_result_t *result;
    GHashTable *memory;
    GHashTable *states; /* address to size */
} run;

espsim_config_t espsim_default_config(const espsim_chip_t *chip)
{
    return (espsim_config_t){
        .chip = chip,
        .psram = chip ? espsim_fastest_psram(chip) : ESPSIM_MEMORY_SRAM,
        .assumed =
            {
                .irq_latency = 2 * WAVE_US,
                .parlio_restart = 3 * WAVE_US,
                .load_burst = WAVE_US,
                .rgb_vsync_clocks = -1,
                .dma_fifo_bytes = 128,
                .usable_bandwidth_percent = 75,
                .reserved_sram_bytes = 96 * 1024,
                .i80_idle = ESPSIM_FILL_HOLD,
                .rgb_blanking = ESPSIM_FILL_LOW,
                .underrun = ESPSIM_FILL_STALE,
            },
    };
}

bool espsim_is_running(void)
{
    return run.result != NULL;
}

const espsim_config_t *espsim_config(void)
{
    if (!espsim_is_running())
        g_error("ESP-IDF was called outside espsim_run");
    return &run.config;
}

void espsim_stop(espsim_outcome_t outcome, const char *format, ...)
{
    espsim_config();
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(run.result->message, sizeof run.result->message, format, arguments);
    va_end(arguments);
    run.result->outcome = outcome;
    espsim_leave();
}

void espsim_not_simulated(const char *what)
{
    espsim_stop(ESPSIM_PANIC, "%s is not simulated", what);
}

void *espsim_alloc(size_t bytes)
{
    espsim_config();
    void *memory = g_malloc0(MAX(bytes, 1));
    g_hash_table_add(run.memory, memory);
    return memory;
}

void espsim_free(void *memory)
{
    g_hash_table_remove(run.memory, memory);
}

void espsim_clear_after_run(void *state, size_t bytes)
{
    espsim_config();
    if (!g_hash_table_contains(run.states, state))
        g_hash_table_insert(run.states, state, g_memdup2(&bytes, sizeof bytes));
}

static void clear_state(void *state, void *bytes, void *unused G_GNUC_UNUSED)
{
    memset(state, 0, *(size_t *)bytes);
}

static bool within(wave_time_t time, wave_time_t min, wave_time_t max)
{
    return time >= min && time <= max;
}

static const char *fault_problem(const espsim_faults_t *faults)
{
    if (!within(faults->stall_length, 0, WAVE_MAX_TIME) ||
        !within(faults->stall_after, 0, WAVE_MAX_TIME))
        return "the bus stall's length and start must be from 0 to 26 days";
    if (!(faults->bus_load_percent >= 0 && faults->bus_load_percent <= 100))
        return "the bus load must be from 0 to 100%";
    if (!(faults->clock_error_percent >= -50 && faults->clock_error_percent <= 50))
        return "the clock error must be from -50 to 50%";
    return NULL;
}

const char *espsim_assumption_problem(const espsim_assumed_t *assumed)
{
    if (!within(assumed->irq_latency, 0, MAX_LATENCY) ||
        !within(assumed->parlio_restart, 0, MAX_LATENCY))
        return "the interrupt latency and PARLIO restart must be from 0 to 10 s";
    if (!within(assumed->load_burst, 10 * WAVE_NS, WAVE_S))
        return "a burst of bus load must last from 10 ns to 1 s";
    if (!within(assumed->usable_bandwidth_percent, 1, 100))
        return "the usable bandwidth must be from 1 to 100%";
    if (assumed->dma_fifo_bytes > MAX_FIFO_BYTES)
        return "DMA must read no more than 65536 bytes ahead";
    if (assumed->i80_idle > ESPSIM_FILL_HOLD || assumed->rgb_blanking > ESPSIM_FILL_HOLD)
        return "an idle bus must be low or hold its last word";
    return NULL;
}

static bool check_config(const espsim_config_t *config, espsim_result_t *result)
{
    const char *problem = fault_problem(&config->faults);
    if (!problem)
        problem = espsim_assumption_problem(&config->assumed);
    if (!within(config->time_limit, 0, WAVE_MAX_TIME) ||
        !within(config->still_time, 0, WAVE_MAX_TIME))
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
    return !result->message[0];
}

static void end_recording(espsim_result_t *result)
{
    g_autoptr(GError) error = NULL;
    if (result->outcome != ESPSIM_SINK_FAILED && !espsim_recorder_end(&error)) {
        result->outcome = ESPSIM_SINK_FAILED;
        g_strlcpy(result->message, error->message, sizeof result->message);
    }
}

espsim_outcome_t espsim_run(const espsim_config_t *config, void (*function)(void *user), void *user,
                            espsim_result_t *result)
{
    memset(result, 0, sizeof *result);
    if (!check_config(config, result)) {
        result->outcome = ESPSIM_BAD_CONFIG;
        return result->outcome;
    }
    run.config = *config;
    run.result = result;
    run.memory = g_hash_table_new_full(NULL, NULL, g_free, NULL);
    run.states = g_hash_table_new_full(NULL, NULL, NULL, g_free);

    espsim_schedule(function, user);

    end_recording(result);
    result->time = espsim_now();
    result->sending_pins = espsim_sending_pins();
    result->leaked_bytes = espsim_heap_release();
    espsim_collect_notes(result, espsim_recorder_origin());
    g_hash_table_foreach(run.states, clear_state, NULL);
    g_hash_table_unref(run.states);
    g_hash_table_unref(run.memory);
    memset(&run, 0, sizeof run);
    return result->outcome;
}
