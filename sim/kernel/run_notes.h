/* The notes of a run: the limits that it hit, and the calls that were refused. */
#ifndef ESPSIM_RUN_NOTES_H
#define ESPSIM_RUN_NOTES_H

#include "esp_err.h"
#include "kernel/state.h"

/* Adds a note. `fields` gives its kind, severity, source, value and time since the chip started.
 * Notes with the same kind, source and format are counted as one, which keeps the time and message
 * of the one with the greatest value. */
espsim_note_t *espsim_note(espsim_note_t fields, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds a note of something that happens now. */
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

/* Converts a time for a message. */
static inline double espsim_to_us(wave_time_t time)
{
    return (double)time / (double)WAVE_US;
}

#endif
