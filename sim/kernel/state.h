/* The state of the run in progress: its configuration, its result, and the host memory it holds.
 *
 * Every other part of the simulator may use this file, and it uses none of them. */
#ifndef ESPSIM_STATE_H
#define ESPSIM_STATE_H

#include "espsim/espsim.h"

/* A time that never comes. */
#define ESPSIM_NEVER INT64_MAX

/* ESP-IDF's calls take no context, so each module keeps its state in a file-scope variable, which
 * is all zero on a fresh chip. ESPSIM_RUN_STATE puts the variable's address and size in a section,
 * which the linker gathers from all modules into one array, and run.c zeroes each between runs. A
 * test fails if the library has a variable that is not declared so. */
typedef struct {
    void *start;
    size_t bytes;
} espsim_run_state_t;

/* `retain` keeps the entry from --gc-sections, and `aligned` keeps padding out of the array. */
#define ESPSIM_IN_RUN_STATES                                                                       \
    __attribute__((used, retain, section("espsim_run_states"), aligned(sizeof(void *))))
#define ESPSIM_RUN_STATE(variable)                                                                 \
    static const espsim_run_state_t run_state_of_##variable ESPSIM_IN_RUN_STATES = {               \
        &(variable), sizeof(variable)}

/* Only espsim_run calls these. Closing frees whatever espsim_alloc gave. */
void espsim_open_run(const espsim_config_t *config, espsim_result_t *result);
void espsim_close_run(void);

bool espsim_is_running(void);

/* Aborts the process if no run is in progress. So do the functions below it, but for the last. */
void espsim_require_run(void);

const espsim_config_t *espsim_config(void);
espsim_result_t *espsim_result(void);

/* Moves the run's time limit, which the pins then no longer put off. */
void espsim_limit_time(wave_time_t limit);

/* Returns zeroed host memory, which lasts until espsim_free or the end of the run. */
void *espsim_alloc(size_t bytes);
void espsim_free(void *memory);

#endif
