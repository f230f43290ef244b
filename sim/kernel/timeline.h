/* Virtual time, and the events that are due in it. */
#ifndef ESPSIM_TIMELINE_H
#define ESPSIM_TIMELINE_H

#include "kernel/state.h"

/* Its owner sets the first four members, and cancels it before freeing it. */
typedef struct espsim_event espsim_event_t;
struct espsim_event {
    void (*fire)(void *context);
    void *context;
    bool is_interrupt; /* waits while interrupts are masked, and masks them while it runs */
    bool is_endless;   /* will always be followed by another */
    bool pending;
    wave_time_t time;
    espsim_event_t *next;
};

/* Events at one time fire in the order they were set. Setting a pending event moves it. */
void espsim_event_set(espsim_event_t *event, wave_time_t time);
void espsim_event_cancel(espsim_event_t *event);

wave_time_t espsim_irq_latency(void);

/* Sets an interrupt for one latency from now, unless it is pending already. */
void espsim_raise(espsim_event_t *interrupt);

/* Calls nest. */
void espsim_mask_interrupts(void);
void espsim_unmask_interrupts(void);
bool espsim_interrupts_masked(void);
bool espsim_in_interrupt(void);

/* ESPSIM_NEVER if none can fire. */
wave_time_t espsim_next_event_time(void);
bool espsim_only_endless_events(void);

/* Fires one event that is due, if there is any. */
bool espsim_fire_event(void);

/* Moves time on, to no later than the next event. Only the scheduler calls this. */
void espsim_advance(wave_time_t time);

#endif
