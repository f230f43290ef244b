#include "kernel/state.h"

static struct {
    espsim_config_t config;
    espsim_result_t *result; /* NULL between runs */
    GHashTable *allocations;
} run;
ESPSIM_RUN_STATE(run);

void espsim_open_run(const espsim_config_t *config, espsim_result_t *result)
{
    run.config = *config;
    run.result = result;
    run.allocations = g_hash_table_new_full(NULL, NULL, g_free, NULL);
}

void espsim_close_run(void)
{
    g_hash_table_unref(run.allocations);
}

bool espsim_is_running(void)
{
    return run.result != NULL;
}

void espsim_require_run(void)
{
    if (!espsim_is_running())
        g_error("ESP-IDF was called outside espsim_run");
}

const espsim_config_t *espsim_config(void)
{
    espsim_require_run();
    return &run.config;
}

espsim_result_t *espsim_result(void)
{
    espsim_require_run();
    return run.result;
}

void espsim_limit_time(wave_time_t limit)
{
    run.config.time_limit = limit;
    run.config.still_time = 0;
}

void *espsim_alloc(size_t bytes)
{
    espsim_require_run();
    void *memory = g_malloc0(MAX(bytes, 1));
    g_hash_table_add(run.allocations, memory);
    return memory;
}

void espsim_free(void *memory)
{
    g_hash_table_remove(run.allocations, memory);
}
