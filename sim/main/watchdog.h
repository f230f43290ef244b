/* Code takes no virtual time, so a loop such as `while (!done) {}` would never end. */
#ifndef ESPSIM_WATCHDOG_H
#define ESPSIM_WATCHDOG_H

#include <stdbool.h>

/* From now on, ends the process with status 1 and a message if it computes for seconds while
 * virtual time stands still and nobody feeds it. */
void espsim_start_watchdog(void);
void espsim_feed_watchdog(void);
void espsim_stop_watchdog(void);

/* Calls `give_up` in place of printing the message: in a signal handler, on the thread of the task
 * that is stuck. It must end the process. The watchdog then also ends a wait in the host's own
 * calls, which it otherwise lets be, since a debugger looks the same.
 *
 * `may_park` is given the address of a loop that nothing can end, such as `while (1);`. If it
 * agrees, that task keeps its core busy while the rest of the chip runs on. */
void espsim_on_watchdog(void (*give_up)(const char *message), bool (*may_park)(const void *loop));

#endif
