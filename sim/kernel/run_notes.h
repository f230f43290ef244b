/* The notes of a run: the limits that it hit, and the calls that were refused. */
#ifndef ESPSIM_RUN_NOTES_H
#define ESPSIM_RUN_NOTES_H

#include "esp_err.h"
#include "kernel/state.h"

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

/* Copies the notes into the result, with their times counted from `origin`. */
void espsim_collect_notes(espsim_result_t *result, wave_time_t origin);

/* For messages. */
static inline double espsim_us(wave_time_t time)
{
    return (double)time / (double)WAVE_US;
}

#endif
