#include "chip_note.h"

#include "wave/quantity.h"

char *chip_note_words(const espsim_note_t *note)
{
    if (note->count == 1 || note->kind == ESPSIM_NOTE_PIN)
        return g_strconcat(note->message, ".", NULL);
    return g_strdup_printf("%s. It happens %s times.", note->message,
                           wave_show_count(note->count).text);
}

bool report_add_chip_note(report_t *report, const espsim_note_t *note)
{
    if (note->severity == ESPSIM_INFO)
        return false;
    const char *kind = espsim_note_kind_name(note->kind);
    g_autofree char *words = chip_note_words(note);
    run_finding_t *finding =
        report_add_finding(report, kind, note->severity == ESPSIM_ERROR, "%s", words);
    bool starved = note->kind == ESPSIM_NOTE_UNDERRUN ||
                   (note->kind == ESPSIM_NOTE_LATE_REFILL && note->severity == ESPSIM_ERROR);
    if (!starved)
        return true;
    finding->cause = kind;
    ws_known_fault_t *fault = &report->check->known_fault;
    if (!fault->name || note->first_time < fault->time)
        *fault = (ws_known_fault_t){kind, note->first_time};
    return true;
}
