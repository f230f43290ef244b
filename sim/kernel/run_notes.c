#include "kernel/run_notes.h"

#include "esp_log.h"

#include <string.h>

static struct {
    size_t count;
    espsim_note_t notes[ESPSIM_MAX_NOTES];
    const char *formats[ESPSIM_MAX_NOTES];
    espsim_note_t dropped;
} book;
ESPSIM_RUN_STATE(notes, book);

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

static espsim_note_t *find_repeat(const espsim_note_t *head, const char *format)
{
    /* These kinds' values say which pin or register is meant. */
    bool value_is_subject = head->kind == ESPSIM_NOTE_PIN || head->kind == ESPSIM_NOTE_WRAPPED;
    for (size_t i = 0; i < book.count; i++) {
        espsim_note_t *note = &book.notes[i];
        if (book.formats[i] == format && note->kind == head->kind &&
            !strcmp(note->source, head->source) &&
            (!value_is_subject || note->value == head->value))
            return note;
    }
    return NULL;
}

/* In a full book, a note takes the place of one that is less severe. */
static espsim_note_t *make_room(espsim_severity_t severity, const char *format)
{
    size_t place = book.count;
    if (book.count < ESPSIM_MAX_NOTES) {
        book.count++;
    } else {
        while (place > 0 && book.notes[place - 1].severity >= severity)
            place--;
        if (place-- == 0)
            return &book.dropped;
    }
    book.formats[place] = format;
    return &book.notes[place];
}

G_GNUC_PRINTF(2, 0)
static espsim_note_t *add(const espsim_note_t *head, const char *format, va_list arguments)
{
    espsim_note_t *note = find_repeat(head, format);
    uint64_t count = note ? note->count + 1 : 1;
    if (!note || head->value > note->value) {
        if (!note)
            note = make_room(head->severity, format);
        *note = *head;
        g_vsnprintf(note->message, sizeof note->message, format, arguments);
    }
    note->count = count;
    return note;
}

espsim_note_t *espsim_note(espsim_note_t head, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    espsim_note_t *note = add(&head, format, arguments);
    va_end(arguments);
    return note;
}

esp_err_t espsim_refuse(const char *source, esp_err_t code, const char *format, ...)
{
    espsim_note_t head = {
        .kind = ESPSIM_NOTE_REFUSED, .source = source, .time = espsim_now(), .value = code};
    va_list arguments;
    va_start(arguments, format);
    add(&head, format, arguments);
    va_end(arguments);

    va_start(arguments, format);
    g_vsnprintf(head.message, sizeof head.message, format, arguments);
    va_end(arguments);
    ESP_LOGE(source, "%s", head.message);
    return code;
}

void espsim_collect_notes(espsim_result_t *result, wave_time_t origin)
{
    result->note_count = book.count;
    for (size_t i = 0; i < book.count; i++) {
        result->notes[i] = book.notes[i];
        result->notes[i].time -= origin;
    }
}
