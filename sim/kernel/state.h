/* The run in progress: its settings, its notes, the host memory it holds, and how it ends. */
#ifndef ESPSIM_STATE_H
#define ESPSIM_STATE_H

#include "esp_err.h"
#include "espsim/espsim.h"

#define ESPSIM_NEVER INT64_MAX

bool espsim_is_running(void);
const espsim_config_t *espsim_config(void);

/* Which figure is out of range, or NULL. */
const char *espsim_assumption_problem(const espsim_assumed_t *assumed);

/* Leaves the code under test, and returns from espsim_run. */
_Noreturn void espsim_stop(espsim_outcome_t outcome, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* For a setting that a real chip takes and the model does not. */
_Noreturn void espsim_not_simulated(const char *what);

/* Zeroed host memory, which the end of the run frees unless espsim_free has. */
void *espsim_alloc(size_t bytes);
void espsim_free(void *memory);

/* Zeroes a module's static state when the run ends. May be called again and again. */
void espsim_clear_after_run(void *state, size_t bytes);

/* Takes the kind, severity, source, time since the chip started, and value from `head`. Notes
 * with one kind, source and format count as repeats, of which the greatest value is the worst. */
espsim_note_t *espsim_note(espsim_note_t head, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A note of what happens now. */
#define ESPSIM_NOTE(kind_name, severity_name, from, amount, ...)                                   \
    espsim_note((espsim_note_t){.kind = ESPSIM_NOTE_##kind_name,                                   \
                                .severity = ESPSIM_##severity_name,                                \
                                .source = (from),                                                  \
                                .time = espsim_now(),                                              \
                                .value = (int64_t)(amount)},                                       \
                __VA_ARGS__)

/* Notes and logs why a call fails, and returns the code. */
esp_err_t espsim_refuse(const char *source, esp_err_t code, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Hands the notes over, with their times counted from `origin`, and forgets them. */
void espsim_collect_notes(espsim_result_t *result, wave_time_t origin);

/* For messages. */
static inline double espsim_us(wave_time_t time)
{
    return (double)time / (double)WAVE_US;
}

#endif
