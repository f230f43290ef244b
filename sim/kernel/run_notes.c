#include "kernel/run_notes.h"

#include "esp_log.h"

#include <string.h>

static struct {
    size_t count;
    espsim_note_t notes[ESPSIM_MAX_NOTES];
    const char *formats[ESPSIM_MAX_NOTES];
    espsim_note_t dropped;
} run_notes;
ESPSIM_RUN_STATE(run_notes);

const char *espsim_note_kind_name(espsim_note_kind_t kind)
{
    static const char *const names[] = {
        [ESPSIM_NOTE_UNDERRUN] = "underrun",
        [ESPSIM_NOTE_LATE_REFILL] = "late-refill",
        [ESPSIM_NOTE_GAP] = "gap",
        [ESPSIM_NOTE_WRAPPED] = "wrapped-register",
        [ESPSIM_NOTE_BUFFER_WRITTEN] = "buffer-written",
        [ESPSIM_NOTE_ABORTED] = "aborted",
        [ESPSIM_NOTE_CLOCK] = "clock",
        [ESPSIM_NOTE_PIN] = "pin",
        [ESPSIM_NOTE_MEMORY] = "memory",
        [ESPSIM_NOTE_REFUSED] = "refused",
        [ESPSIM_NOTE_MISUSE] = "misuse",
    };
    return names[kind];
}

const espsim_note_t *espsim_find_note(const espsim_result_t *result, espsim_note_kind_t kind)
{
    for (size_t i = 0; i < result->note_count; i++)
        if (result->notes[i].kind == kind)
            return &result->notes[i];
    return NULL;
}

static espsim_note_t *find_repeat(const espsim_note_t *fields, const char *format)
{
    /* The value of these kinds names a pin or a register, so another value is another note. */
    bool value_is_subject = fields->kind == ESPSIM_NOTE_PIN || fields->kind == ESPSIM_NOTE_WRAPPED;
    for (size_t i = 0; i < run_notes.count; i++) {
        espsim_note_t *note = &run_notes.notes[i];
        if (run_notes.formats[i] == format && note->kind == fields->kind &&
            !strcmp(note->source, fields->source) &&
            (!value_is_subject || note->value == fields->value))
            return note;
    }
    return NULL;
}

/* Returns the place for a new note. Once the list is full, a note replaces the last one that is
 * less severe, or else is dropped. */
static espsim_note_t *make_room(espsim_severity_t severity, const char *format)
{
    size_t index = run_notes.count;
    if (run_notes.count < ESPSIM_MAX_NOTES) {
        run_notes.count++;
    } else {
        while (index > 0 && run_notes.notes[index - 1].severity >= severity)
            index--;
        if (index-- == 0)
            return &run_notes.dropped;
    }
    run_notes.formats[index] = format;
    return &run_notes.notes[index];
}

G_GNUC_PRINTF(2, 0)
static espsim_note_t *add_note(const espsim_note_t *fields, const char *format, va_list arguments)
{
    espsim_note_t *note = find_repeat(fields, format);
    uint64_t count = note ? note->count + 1 : 1;
    /* A model may note an event after a later one, since pins are drawn in batches. */
    wave_time_t first_time = note ? MIN(note->first_time, fields->time) : fields->time;
    if (!note || fields->value > note->value) {
        if (!note)
            note = make_room(fields->severity, format);
        *note = *fields;
        g_vsnprintf(note->message, sizeof note->message, format, arguments);
    }
    note->count = count;
    note->first_time = first_time;
    return note;
}

espsim_note_t *espsim_note(espsim_note_t fields, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    espsim_note_t *note = add_note(&fields, format, arguments);
    va_end(arguments);
    return note;
}

esp_err_t espsim_refuse(const char *source, esp_err_t code, const char *format, ...)
{
    espsim_note_t fields = {
        .kind = ESPSIM_NOTE_REFUSED, .source = source, .time = espsim_now(), .value = code};
    va_list arguments;
    va_start(arguments, format);
    add_note(&fields, format, arguments);
    va_end(arguments);

    va_start(arguments, format);
    g_vsnprintf(fields.message, sizeof fields.message, format, arguments);
    va_end(arguments);
    ESP_LOGE(source, "%s", fields.message);
    return code;
}

void espsim_collect_notes(espsim_result_t *result, wave_time_t origin)
{
    result->note_count = run_notes.count;
    for (size_t i = 0; i < run_notes.count; i++) {
        result->notes[i] = run_notes.notes[i];
        result->notes[i].time -= origin;
        result->notes[i].first_time -= origin;
    }
}
