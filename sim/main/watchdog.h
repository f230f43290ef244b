/* Code takes no virtual time, so a loop such as `while (!done) {}` would never end. */
#ifndef ESPSIM_WATCHDOG_H
#define ESPSIM_WATCHDOG_H

/* From now on, ends the process with status 1 and a message if it computes for seconds while
 * virtual time stands still and nobody feeds it. */
void espsim_start_watchdog(void);
void espsim_feed_watchdog(void);
void espsim_stop_watchdog(void);

/* Calls this in place of printing the message: in a signal handler, on the thread of the task that
 * is stuck. It must end the process. The watchdog then also ends a wait in the host's own calls,
 * which it otherwise lets be, since a debugger looks the same. */
void espsim_on_watchdog(void (*give_up)(const char *message));

#endif
