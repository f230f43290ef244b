/* What the core needs of the simulator besides ESP-IDF. It is compiled on the user's machine, where
 * the headers that declare these, and GLib's that they include, need not be. */
#ifndef ARDUINO_SIMULATOR_H
#define ARDUINO_SIMULATOR_H

#include "esp_err.h"

ESPSIM_BEGIN_C

void espsim_spend_cycles(uint64_t cpu_cycles);
__attribute__((noreturn)) void espsim_not_simulated(const char *what);
esp_err_t espsim_refuse(const char *source, esp_err_t code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

ESPSIM_END_C

/* Yields false. The real core only logs why a call fails, and here the report says so too. */
#define REFUSE(...) (espsim_refuse("arduino", ESP_FAIL, __VA_ARGS__), false)

/* The assumed cost of a look that finds nothing, so that a loop which polls lets time pass. */
#define POLL_CYCLES 200

#endif
