/* What the ready-made main needs of a run, beyond espsim_run. */
#ifndef ESPSIM_RUN_H
#define ESPSIM_RUN_H

#include "espsim/espsim.h"

/* Like espsim_run. Once the recording has ended and the result is filled in, `epilogue` runs as the
 * only task of the same chip, and nothing that it does changes either. If it is stopped, as by a
 * wait that never ends, it is called again, so each call must get further than the last. */
espsim_outcome_t espsim_run_with_epilogue(const espsim_config_t *config,
                                          void (*function)(void *user),
                                          void (*epilogue)(void *user), void *user,
                                          espsim_result_t *result);

/* Ends the recording and fills in the result where they stand, for a signal handler that will end
 * the process. It is as safe there as the recording's sink is. */
void espsim_abandon_run(const char *message);

#endif
