/* What the simulated chip noticed, as part of a report. */
#ifndef REPORT_CHIP_NOTE_H
#define REPORT_CHIP_NOTE_H

#include "espsim/espsim.h"
#include "report.h"

/* Whole sentences, which say how often it happened. The caller frees them. */
char *chip_note_words(const espsim_note_t *note);

/* Adds a warning or an error as a finding; false for any other note. A note of starved data becomes
 * the cause of what goes wrong on the lanes after it. */
bool report_add_chip_note(report_t *report, const espsim_note_t *note);

#endif
