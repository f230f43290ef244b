/* Tasks and their waits. Time passes only while every task waits.
 *
 * A task runs until it waits, as if it had a core to itself. Each but the main one has a host
 * thread for its stack, and only one thread runs at a time, so a run is repeatable. */
#ifndef ESPSIM_SCHEDULER_H
#define ESPSIM_SCHEDULER_H

#include "freertos/task.h"
#include "kernel/timeline.h"

#include <setjmp.h>

#define ESPSIM_TICK (WAVE_S / configTICK_RATE_HZ)

/* What a poll that finds nothing costs, and a look at the time, so that a loop of them ends. */
#define ESPSIM_POLL_TIME WAVE_US
#define ESPSIM_CLOCK_READ_TIME (100 * WAVE_NS)

typedef bool espsim_ready_fn(const void *context);

typedef struct {
    const char *call;       /* for messages */
    espsim_ready_fn *ready; /* NULL: only the deadline ends it */
    const void *context;
    wave_time_t deadline;
} espsim_wait_t;

/* Its creator sets the members down to `is_service`. */
typedef struct tskTaskControlBlock espsim_task_t;
struct tskTaskControlBlock {
    char name[16];
    void (*function)(void *argument);
    void *argument;
    unsigned priority;
    int core;
    bool is_service; /* may wait for ever */
    uint32_t notification;
    bool is_notified;
    bool deleted;
    espsim_wait_t wait;
    GThread *thread;
    jmp_buf exit;
    espsim_task_t *next;
};

/* How the scheduler reaches the pins, which belong to a layer above it. */
typedef struct {
    void (*catch_up)(wave_time_t until); /* called before time moves on to `until` */
    wave_time_t (*last_change)(void);    /* when a recorded pin last changed */
} espsim_pin_hooks_t;

/* Runs `function` as the main task, and then whatever it has started, to the end. */
void espsim_schedule(void (*function)(void *user), void *user, const espsim_pin_hooks_t *pins);

/* Leaves the code under test, and returns from espsim_run. */
_Noreturn void espsim_stop(espsim_outcome_t outcome, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* For a setting that a real chip takes and the model does not. */
_Noreturn void espsim_not_simulated(const char *what);

/* Whether the calling host thread is one of the chip's tasks. */
bool espsim_on_chip(void);

espsim_task_t *espsim_current_task(void);

/* Takes a task from espsim_alloc. */
void espsim_start_task(espsim_task_t *task);
void espsim_delete_task(espsim_task_t *task);

/* A busy wait, which may be made with interrupts masked. Returns whether it is ready. */
bool espsim_spin(espsim_wait_t wait);

/* A blocking wait, which like FreeRTOS's times out on a tick. Returns whether it is ready. */
bool espsim_block(const char *call, espsim_ready_fn *ready, const void *context, TickType_t ticks);

wave_time_t espsim_tick_deadline(uint64_t ticks);

/* Ready when the bool that is its context is true, or false. */
espsim_ready_fn espsim_flag_is_set, espsim_flag_is_clear;

#endif
