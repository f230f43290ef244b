/* The GPIO matrix and the pads. */
#ifndef ESPSIM_PINS_H
#define ESPSIM_PINS_H

#include "driver/gpio.h"
#include "kernel/state.h"
#include "soc/gpio_sig_map.h"

/* This signal stands for every clock, select and sync output. The models draw only data lines, so
 * it stays low. */
#define ESPSIM_SIGNAL_CONTROL ESPSIM_SIGNAL(ESPSIM_UNITS, 0)
#define ESPSIM_SIGNAL_NONE ESPSIM_SIGNAL(ESPSIM_UNITS, 1)

typedef struct {
    const char *source; /* a static string, as is the role */
    const char *role;   /* such as "WR"; NULL for a data line */
    unsigned signal;
    bool inverted;
} espsim_route_t;

/* Refuses a pin that does not exist, or else one that is only an input. */
esp_err_t espsim_refuse_pin(const char *source, esp_err_t code, int gpio);

/* Drives a pin with a signal, and notes if the pin is a bad choice. Ignores a negative pin. */
void espsim_route(int gpio, espsim_route_t route);
void espsim_route_data(int gpio, const char *source, unsigned unit, size_t line);
void espsim_route_control(int gpio, const char *source, const char *role);

/* Stops driving a pin, which then follows its pull or else keeps its level. Ignores a pin that
 * does not exist. */
void espsim_release_pin(int gpio);

/* The functions below must be given a pin that exists. */
void espsim_drive_pin_again(int gpio); /* with the signal that it had when it was released */
void espsim_set_pin_output(int gpio, bool high);
void espsim_set_pin_pull(int gpio, bool up, bool enabled);
void espsim_enable_pin_input(int gpio, bool enabled);

/* The level on the pad, and what the CPU reads: low while the pad's input buffer is off. */
bool espsim_pin_level(int gpio);
bool espsim_pin_input(int gpio);

/* Returns ESPSIM_SIGNAL_NONE for a pin that is not driven. */
unsigned espsim_pin_signal(int gpio);

/* A bit for each GPIO that one of these lines of the unit drives. */
uint64_t espsim_pins_of_lines(unsigned unit, uint32_t lines);

/* Likewise for the GPIOs that any peripheral's data line drives now, and for those on which
 * software has made what may be a strip's data. */
uint64_t espsim_data_pins(void);
uint64_t espsim_banged_pins(void);

/* Notes a clash of two signals on a recorded pin, or a control signal on it. */
void espsim_check_probed_pin(int gpio);

#endif
