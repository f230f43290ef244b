/* Virtual time passes only inside ESP-IDF's calls, so `while (!done) {}` would never end. */
#ifndef ESPSIM_WATCHDOG_H
#define ESPSIM_WATCHDOG_H

/* From now on, ends the process with status 1 and a message if it computes for seconds while
 * virtual time stands still and nobody feeds it. */
void espsim_start_watchdog(void);
void espsim_feed_watchdog(void);
void espsim_stop_watchdog(void);

#endif
