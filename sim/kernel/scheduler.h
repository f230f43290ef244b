/* Tasks and their waits.
 *
 * Principle of operation. This is a discrete-event simulation with cooperative tasks. Code takes no
 * virtual time, so a task runs until it waits, as if it had a core to itself. A wait is a condition
 * and a deadline. The task that begins one then runs the scheduler's loop on its own stack:
 *
 *   1. Fire each event that is due. Interrupt handlers run here.
 *   2. If any task's condition holds or its deadline has come, hand over to the one of highest
 *      priority. Equals take turns.
 *   3. Otherwise draw the pins up to the next event or deadline, move time there, and repeat.
 *
 * Conditions are polled in step 2, so nothing has to wake a task. If step 3 finds nothing ahead,
 * the run is over, or in a deadlock if a task still waits.
 *
 * Each task but the main one has a host thread, only for the sake of its stack. One thread runs at
 * a time, so a run is repeatable. A run that stops early unwinds every task with longjmp. */
#ifndef ESPSIM_SCHEDULER_H
#define ESPSIM_SCHEDULER_H

#include "freertos/task.h"
#include "kernel/timeline.h"

#include <pthread.h>
#include <setjmp.h>

#define ESPSIM_TICK (WAVE_S / configTICK_RATE_HZ)

/* A poll that finds nothing takes this long, and so does reading the time. Otherwise a loop that
 * polls would never let time pass. */
#define ESPSIM_POLL_TIME WAVE_US
#define ESPSIM_CLOCK_READ_TIME (100 * WAVE_NS)

/* Each task's thread has a second stack, for the handler that reports an overflow of the first. */
#define ESPSIM_SIGNAL_STACK_BYTES ((size_t)256 * 1024)

typedef bool espsim_ready_fn(const void *context);

typedef struct {
    const char *call;       /* for messages */
    espsim_ready_fn *ready; /* NULL: only the deadline ends it */
    const void *context;
    wave_time_t deadline;
    bool blocks;     /* the task gives up its core, so the chip may sleep */
    bool holds_core; /* tasks of lower priority on its core do not run meanwhile */
} espsim_wait_t;

/* The creator sets the members down to `is_daemon`. The tag is the one in TaskHandle_t. */
typedef struct tskTaskControlBlock espsim_task_t;
struct tskTaskControlBlock {
    char name[16];
    void (*function)(void *argument);
    void *argument;
    unsigned priority;
    int core;
    bool is_unpinned;
    bool is_daemon; /* the simulator's own: its waiting for ever is no deadlock */
    uint32_t notification;
    bool is_notified;
    bool is_suspended;           /* it is parked on purpose, which is no deadlock either */
    bool spins_for_ever;         /* likewise, but it keeps its core */
    portMUX_TYPE interrupts_off; /* entered while it has turned them off outright */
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
    void (*idle)(wave_time_t until);     /* every task blocks until then */
} espsim_pin_hooks_t;

/* Runs `function` as the main task, and then whatever it has started, to the end. */
void espsim_schedule(void (*function)(void *user), void *user, const espsim_pin_hooks_t *pins);

/* Abandons the code under test, so that espsim_run returns with this outcome and message. */
_Noreturn void espsim_stop(espsim_outcome_t outcome, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Stops the run at a setting that a real chip accepts and the simulator lacks. */
_Noreturn void espsim_not_simulated(const char *what);

/* Whether the calling host thread is one of the chip's tasks. */
bool espsim_on_chip(void);

espsim_task_t *espsim_current_task(void);

/* That task's host thread. Any thread may ask, and so may a signal handler. */
pthread_t espsim_current_thread(void);

/* The task must have come from espsim_alloc. */
void espsim_start_task(espsim_task_t *task);
void espsim_delete_task(espsim_task_t *task);

/* A busy wait, which is allowed with interrupts masked. Returns false if it timed out. */
bool espsim_spin(espsim_wait_t wait);

/* What `while (1);` does on a chip: only tasks of lower priority on this core are held up. */
_Noreturn void espsim_spin_for_ever(void);

/* Spends time in a critical section. */
void espsim_spend_masked(wave_time_t time);

/* A blocking wait, which like FreeRTOS's times out on a tick. Returns false if it timed out. */
bool espsim_block(const char *call, espsim_ready_fn *ready, const void *context, TickType_t ticks);

/* Says whether an edge on that pin would interrupt. While one would, a task may be waiting for a
 * button, so a wait that nothing else can end is noted, and is no deadlock. */
void espsim_expect_input(int gpio, bool is_expected);

/* Whether a task is in a wait with this condition and context. */
bool espsim_is_awaited(espsim_ready_fn *ready, const void *context);

/* When a time-out of so many ticks ends, if it begins now. */
wave_time_t espsim_tick_deadline(uint64_t ticks);

/* Conditions whose context is a bool. */
espsim_ready_fn espsim_flag_is_set, espsim_flag_is_clear;

#endif
