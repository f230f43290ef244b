/* Automatic light sleep. It changes no timing, but it lets pins float. */
#ifndef ESPSIM_SLEEP_H
#define ESPSIM_SLEEP_H

#include "kernel/state.h"

void espsim_enable_sleep(bool enabled);

/* Takes or releases a power lock, each of which keeps the chip awake. */
void espsim_stay_awake(bool held);

/* Whether sleep isolates a pin, as it does until the pin opts out. The pin must exist. */
void espsim_isolate_in_sleep(int gpio, bool isolated);

/* Called when every task blocks until that time. Notes the data pins that sleep lets float. */
void espsim_sleep_until(wave_time_t until);

#endif
