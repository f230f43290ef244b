/* The assumptions and faults of a run: reading them from text, and checking their ranges. */
#ifndef ESPSIM_ASSUMPTIONS_H
#define ESPSIM_ASSUMPTIONS_H

#include "espsim/espsim.h"

/* Sets a one-line error, and returns false. */
bool espsim_bad_value(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* As espsim_parse_duration, with an error that names the option or assumption. */
bool espsim_read_duration(const char *name, const char *text, wave_time_t *time, GError **error);

/* Each says which figure is out of range, or returns NULL. */
const char *espsim_fault_problem(const espsim_faults_t *faults);
const char *espsim_assumption_problem(const espsim_assumed_t *assumed);

bool espsim_has_psram_speed(const espsim_chip_t *chip, uint64_t hz);

#endif
