/* Virtual time, and the events that are due in it. */
#ifndef ESPSIM_TIMELINE_H
#define ESPSIM_TIMELINE_H

#include "kernel/state.h"

/* The owner sets the first four members, and must cancel the event before freeing it. */
typedef struct espsim_event espsim_event_t;
struct espsim_event {
    void (*fire)(void *context);
    void *context;
    bool is_interrupt; /* waits while interrupts are masked, and masks them while it runs */
    bool is_endless;   /* repeats for ever, so a run does not wait for it to end */
    bool pending;
    wave_time_t time;
    espsim_event_t *next;
};

/* Events at one time fire in the order they were set. Setting a pending event moves it. */
void espsim_event_set(espsim_event_t *event, wave_time_t time);
void espsim_event_cancel(espsim_event_t *event);

wave_time_t espsim_irq_latency(void);

/* Sets an interrupt to fire one latency from now, unless it is pending already. */
void espsim_raise(espsim_event_t *interrupt);

/* Masking nests: interrupts fire again once each mask has been undone. */
void espsim_mask_interrupts(void);
void espsim_unmask_interrupts(void);
bool espsim_interrupts_masked(void);
bool espsim_in_interrupt(void);

/* The time of the first event that is not masked, or ESPSIM_NEVER. */
wave_time_t espsim_next_event_time(void);
bool espsim_only_endless_events(void);

/* Fires the first event that is due. Returns false if none is. */
bool espsim_fire_event(void);

/* Moves time on, to no later than the next event. Only the scheduler calls this. */
void espsim_advance(wave_time_t time);

#endif
