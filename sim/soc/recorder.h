/* Collects the peripherals' changes as time passes, and hands those of the probed pins to the sink.
 *
 * A unit is one instance of a peripheral, as listed in soc/gpio_sig_map.h, and its lines are its
 * data outputs. The GPIO matrix routes lines to pins, and each probed pin is a channel of the
 * recording. A unit that is sending does not push its edges. It registers a function that draws
 * them, which the recorder calls each time that virtual time is about to move on. */
#ifndef ESPSIM_RECORDER_H
#define ESPSIM_RECORDER_H

#include "kernel/state.h"

/* The most changes that a draw function may give in one call. */
#define ESPSIM_BATCH_CHANGES 2048

/* Gives a unit's next changes up to and at `until`, in rising time since the chip started, with a
 * bit of `toggled` for each of its lines. Returns 0 only when there are no more by then. */
typedef size_t espsim_draw_fn(void *context, wave_time_t until, wave_change_t *changes);

/* Registers the function that draws a unit. NULL says that the unit has nothing more to send. */
void espsim_set_draw_fn(unsigned unit, espsim_draw_fn *draw, void *context);

/* The same, for a unit that sends on only some of its lines, a bit for each. */
void espsim_set_draw_fn_of_lines(unsigned unit, uint32_t lines, espsim_draw_fn *draw,
                                 void *context);

/* The levels of a unit's lines, a bit for each. Its draw function keeps them up to date. */
uint32_t *espsim_lines(unsigned unit);

/* Changes a unit's lines at the present time. */
void espsim_set_lines(unsigned unit, uint32_t levels);

/* pins.c calls the first after it changes a pin's level, and the second after it changes a route.
 */
void espsim_recorder_sample(void);
void espsim_recorder_rewire(void);

/* Draws every sending unit up to and at that time. */
void espsim_recorder_catch_up(wave_time_t until);
bool espsim_is_recording(void);

bool espsim_any_unit_sends(void);

/* When the recording began; 0 if there was none. */
wave_time_t espsim_recorder_origin(void);

/* When a recorded pin last changed; 0 if none has. */
wave_time_t espsim_last_change(void);

/* A bit for each GPIO on which a peripheral has sent data. */
uint64_t espsim_sending_pins(void);

bool espsim_recorder_end(GError **error);

#endif
