/* Fault injection: the one transfer that espsim_inject has asked to fail or hang. */
#ifndef ESPSIM_INJECT_H
#define ESPSIM_INJECT_H

#include "esp_err.h"
#include "kernel/state.h"

/* Every driver calls this once for each transfer. It returns an error if the transfer is to fail.
 * Otherwise `hang` is how long it is to hang: 0 for not at all, or ESPSIM_NEVER for ever. */
esp_err_t espsim_apply_injection(const char *source, wave_time_t *hang);

#endif
