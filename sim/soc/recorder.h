/* Draws the peripherals' changes as time passes, and hands those of the probed pins to the sink. */
#ifndef ESPSIM_RECORDER_H
#define ESPSIM_RECORDER_H

#include "kernel/state.h"

/* The most changes that a producer gives at once. */
#define ESPSIM_BATCH 2048

/* Gives a unit's next changes up to and at `until`, in rising time since the chip started, with a
 * bit of `toggled` for each of its lines. Returns 0 only when there are no more by then. */
typedef size_t espsim_produce_fn(void *context, wave_time_t until, wave_change_t *changes);

/* A unit is one of soc/gpio_sig_map.h's. NULL says that it has nothing more to send. */
void espsim_set_producer(unsigned unit, espsim_produce_fn *produce, void *context);

/* The levels of a unit's lines. A producer keeps them up to date. */
uint32_t *espsim_lines(unsigned unit);

/* Sets them now. */
void espsim_set_lines(unsigned unit, uint32_t levels);

/* The pins call the first when a level has changed now, and the second when a route has. */
void espsim_recorder_sample(void);
void espsim_recorder_rewire(void);

void espsim_recorder_catch_up(wave_time_t until);
bool espsim_is_recording(void);

/* When the recording began; 0 if there was none. */
wave_time_t espsim_recorder_origin(void);

/* When a recorded pin last changed; 0 if none has. */
wave_time_t espsim_last_change(void);

uint64_t espsim_sending_pins(void);

bool espsim_recorder_end(GError **error);

#endif
