/* Tells `while (1);` from a loop that waits for something, by the host's own instructions. */
#ifndef ESPSIM_IDLE_LOOP_H
#define ESPSIM_IDLE_LOOP_H

/* Takes a signal handler's third argument. If the signal came in a loop of nothing but jumps and
 * no-ops, which nothing can ever end, returns the address of its last jump. Otherwise returns NULL,
 * as it always does on a host that is not x86-64. */
const void *espsim_idle_loop_at(const void *signal_context);

#endif
