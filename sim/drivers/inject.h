/* The one transfer that a test has asked to have spoilt. */
#ifndef ESPSIM_INJECT_H
#define ESPSIM_INJECT_H

#include "esp_err.h"
#include "kernel/state.h"

/* Counts a transfer. Returns an error if it is to fail, and sets how long it is to hang: mostly 0,
 * and perhaps ESPSIM_NEVER. */
esp_err_t espsim_admit_transfer(const char *source, wave_time_t *hang);

#endif
