#include "kernel/scheduler.h"

#include "kernel/run_notes.h"

#include <signal.h>

#define MAX_TIME_PAST_LIMIT WAVE_S

/* Why a task is unwound. These are the values of its longjmp. */
enum {
    RUN_ENDED = 1,
    TASK_DELETED,
};

static struct {
    espsim_task_t main; /* heads the list of tasks */
    espsim_task_t *current;
    pthread_t current_thread;
    bool leaving;
    uint64_t expected_inputs; /* a bit for each pin */
    const espsim_pin_hooks_t *pins;
} tasks;
ESPSIM_RUN_STATE(tasks);

/* These guard `tasks.current`. Only the thread of that task may run. */
static GMutex turn_lock;
static GCond turn_changed;

static _Thread_local bool on_chip;

bool espsim_on_chip(void)
{
    return on_chip;
}

espsim_task_t *espsim_current_task(void)
{
    espsim_require_run();
    if (!on_chip)
        g_error("ESP-IDF was called from a host thread, which is not simulated: use xTaskCreate");
    return tasks.current;
}

pthread_t espsim_current_thread(void)
{
    return tasks.current_thread;
}

/* Unwinds the current task, and so in turn all the others, out of espsim_schedule. */
static _Noreturn void leave_run(void)
{
    tasks.leaving = true;
    longjmp(tasks.current->exit, RUN_ENDED);
}

void espsim_stop(espsim_outcome_t outcome, const char *format, ...)
{
    espsim_result_t *result = espsim_result();
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(result->message, sizeof result->message, format, arguments);
    va_end(arguments);
    result->outcome = outcome;
    leave_run();
}

void espsim_not_simulated(const char *what)
{
    espsim_stop(ESPSIM_PANIC, "%s is not simulated", what);
}

static void give_turn(espsim_task_t *task)
{
    g_mutex_lock(&turn_lock);
    tasks.current = task;
    g_cond_broadcast(&turn_changed);
    g_mutex_unlock(&turn_lock);
}

static void await_turn(espsim_task_t *task)
{
    g_mutex_lock(&turn_lock);
    while (tasks.current != task)
        g_cond_wait(&turn_changed, &turn_lock);
    g_mutex_unlock(&turn_lock);
    tasks.current_thread = pthread_self();
    if (tasks.leaving)
        leave_run();
}

static bool is_ready(const espsim_wait_t *wait)
{
    return wait->ready && wait->ready(wait->context);
}

static bool is_starved(const espsim_task_t *task, bool for_ever)
{
    for (const espsim_task_t *other = &tasks.main; other; other = other->next) {
        if ((for_ever ? other->spins_for_ever : other->wait.holds_core) && !other->deleted &&
            !other->is_suspended && other->priority > task->priority &&
            (espsim_config()->chip->cores == 1 ||
             (!other->is_unpinned && !task->is_unpinned && other->core == task->core)))
            return true;
    }
    return false;
}

static bool all_tasks_block(void)
{
    for (const espsim_task_t *task = &tasks.main; task; task = task->next)
        if (!task->deleted && !task->is_daemon && !task->is_suspended && !task->wait.blocks)
            return false;
    return true;
}

static bool may_run(const espsim_task_t *task)
{
    /* The wait may then be a handler's, on the stack of a task that is suspended. */
    if (espsim_interrupts_masked())
        return !task->deleted && task == tasks.current;
    return !task->deleted && !task->is_suspended && !is_starved(task, false);
}

/* The highest priority wins, and among equals the next after the current one. */
static espsim_task_t *runnable_task(void)
{
    espsim_task_t *best = NULL;
    espsim_task_t *task = tasks.current;
    do {
        task = task->next ? task->next : &tasks.main;
        if (may_run(task) && (!best || task->priority > best->priority) &&
            (task->wait.deadline <= espsim_now() || is_ready(&task->wait)))
            best = task;
    } while (task != tasks.current);
    return best;
}

static wave_time_t next_deadline(void)
{
    wave_time_t time = ESPSIM_NEVER;
    for (const espsim_task_t *task = &tasks.main; task; task = task->next)
        if (may_run(task))
            time = MIN(time, task->wait.deadline);
    return time;
}

static bool is_live(const espsim_task_t *task)
{
    return !task->deleted && !task->is_daemon && !task->is_suspended && !task->spins_for_ever;
}

/* The first of the program's own tasks that still exists, or NULL. */
static const espsim_task_t *live_task(void)
{
    const espsim_task_t *task = &tasks.main;
    while (task && !is_live(task))
        task = task->next;
    return task;
}

void espsim_expect_input(int gpio, bool is_expected)
{
    tasks.expected_inputs &= ~BIT64(gpio);
    tasks.expected_inputs |= is_expected ? BIT64(gpio) : 0;
}

static void stop_if_a_task_is_shut_out(void)
{
    for (const espsim_task_t *task = &tasks.main; task; task = task->next)
        if (is_live(task) && is_starved(task, true))
            espsim_stop(
                ESPSIM_DEADLOCK,
                "task \"%s\" can never run again, since one of higher priority keeps its core",
                task->name);
}

static _Noreturn void end_endless_wait(const espsim_task_t *task)
{
    stop_if_a_task_is_shut_out();
    if (tasks.expected_inputs) {
        int gpio = __builtin_ctzll(tasks.expected_inputs);
        ESPSIM_NOTE(PIN, WARNING, "gpio", gpio,
                    "the run ends with task \"%s\" waiting in %s: only an input such as GPIO%d "
                    "could wake it, and nothing is connected",
                    task->name, task->wait.call, gpio);
        leave_run();
    }
    espsim_stop(ESPSIM_DEADLOCK,
                "task \"%s\" waits in %s, and at %.3f ms nothing is left that could wake it",
                task->name, task->wait.call, espsim_to_us(espsim_now()) / 1000);
}

static _Noreturn void report_time_limit(const espsim_task_t *task)
{
    stop_if_a_task_is_shut_out();
    double ms = espsim_to_us(espsim_now()) / 1000;
    if (!task)
        espsim_stop(ESPSIM_TIME_LIMIT, "the time limit of %g ms was reached", ms);
    espsim_stop(ESPSIM_TIME_LIMIT, "the time limit of %g ms was reached, with task \"%s\" in %s",
                ms, task->name, task->wait.call);
}

/* The time limit, put off until the recorded pins have been still for `still_time`. */
static wave_time_t stop_time(void)
{
    const espsim_config_t *config = espsim_config();
    wave_time_t limit = config->time_limit ? config->time_limit : WAVE_MAX_TIME;
    return CLAMP(tasks.pins->last_change() + config->still_time, limit,
                 limit + MAX_TIME_PAST_LIMIT);
}

/* Moves on to the next event or deadline. Leaves the run if the program is over. */
static void pass_time(void)
{
    wave_time_t limit = espsim_config()->time_limit;
    wave_time_t deadline = next_deadline();
    wave_time_t time = MIN(deadline, espsim_next_event_time());
    const espsim_task_t *task = live_task();
    if (time == ESPSIM_NEVER && task)
        end_endless_wait(task);
    if (time == ESPSIM_NEVER ||
        (!task && !limit && deadline == ESPSIM_NEVER && espsim_only_endless_events()))
        leave_run();

    wave_time_t until = MIN(time, MAX(stop_time(), espsim_now()));
    if (all_tasks_block())
        tasks.pins->idle(until);
    tasks.pins->catch_up(until);
    espsim_advance(until);
    if (espsim_now() < time && espsim_now() >= stop_time())
        report_time_limit(task);
}

static espsim_task_t *next_task(void)
{
    for (;;) {
        if (espsim_fire_event())
            continue;
        espsim_task_t *task = runnable_task();
        if (task)
            return task;
        pass_time();
    }
}

bool espsim_spin(espsim_wait_t wait)
{
    espsim_task_t *self = espsim_current_task();
    /* An interrupt handler runs on a waiting task's stack, and may itself wait. So the task's own
     * wait is saved here, and restored afterwards. */
    espsim_wait_t outer_wait = self->wait;
    bool was_deleted = self->deleted;
    self->deleted = false;
    self->wait = wait;
    espsim_task_t *next = next_task();
    if (next != self) {
        give_turn(next);
        await_turn(self);
    }
    self->wait = outer_wait;
    self->deleted = was_deleted;
    return is_ready(&wait);
}

void espsim_spin_for_ever(void)
{
    espsim_current_task()->spins_for_ever = true;
    for (;;)
        espsim_spin(
            (espsim_wait_t){"an endless loop", .deadline = ESPSIM_NEVER, .holds_core = true});
}

bool espsim_is_awaited(espsim_ready_fn *ready, const void *context)
{
    for (const espsim_task_t *task = &tasks.main; task; task = task->next)
        if (!task->deleted && task->wait.ready == ready && task->wait.context == context)
            return true;
    return false;
}

wave_time_t espsim_tick_deadline(uint64_t ticks)
{
    if (ticks >= portMAX_DELAY)
        return ESPSIM_NEVER;
    wave_time_t ahead = (wave_time_t)MIN(ticks, (uint64_t)(WAVE_MAX_TIME / ESPSIM_TICK + 1));
    return (espsim_now() / ESPSIM_TICK + ahead) * ESPSIM_TICK;
}

bool espsim_block(const char *call, espsim_ready_fn *ready, const void *context, TickType_t ticks)
{
    espsim_wait_t wait = {call, ready, context, espsim_tick_deadline(ticks), .blocks = ticks > 0};
    if (is_ready(&wait))
        return true;
    if (!ticks)
        wait.deadline = espsim_now() + ESPSIM_POLL_TIME;
    else if (espsim_interrupts_masked())
        espsim_stop(ESPSIM_PANIC, "%s blocks in %s", call,
                    espsim_in_interrupt() ? "an interrupt handler" : "a critical section");
    return espsim_spin(wait);
}

bool espsim_flag_is_set(const void *context)
{
    return *(const bool *)context;
}

bool espsim_flag_is_clear(const void *context)
{
    return !espsim_flag_is_set(context);
}

void espsim_spend_time(wave_time_t time)
{
    espsim_spin((espsim_wait_t){"a busy wait",
                                .deadline = espsim_now() + CLAMP(time, 0, WAVE_MAX_TIME + 1)});
}

void espsim_spend_masked(wave_time_t time)
{
    if (!time)
        return;
    espsim_mask_interrupts();
    espsim_spend_time(time);
    espsim_unmask_interrupts();
    /* The interrupts that were held up come at once. */
    espsim_spend_time(0);
}

void espsim_spend_cycles(uint64_t cpu_cycles)
{
    double time = (double)cpu_cycles * (double)WAVE_S / espsim_config()->chip->cpu_hz;
    espsim_spend_time((wave_time_t)MIN(time, (double)WAVE_MAX_TIME));
}

void espsim_delete_task(espsim_task_t *task)
{
    task->deleted = true;
    if (task != tasks.current)
        return;
    espsim_task_t *next = next_task();
    give_turn(next);
    /* The main thread stays, since it is the one that returns from the run. */
    if (task == &tasks.main)
        await_turn(task);
    longjmp(task->exit, TASK_DELETED);
}

static void run_task(espsim_task_t *task)
{
    on_chip = true;
    switch (setjmp(task->exit)) {
    case 0:
        await_turn(task);
        task->function(task->argument);
        espsim_stop(ESPSIM_PANIC, "task \"%s\" returned; it must call vTaskDelete", task->name);
    case RUN_ENDED:
        give_turn(&tasks.main);
        break;
    default:
        break;
    }
    on_chip = false;
}

static void *task_thread(void *task)
{
    g_autofree void *memory = g_malloc(ESPSIM_SIGNAL_STACK_BYTES);
    stack_t outer;
    sigaltstack(&(stack_t){.ss_sp = memory, .ss_size = ESPSIM_SIGNAL_STACK_BYTES}, &outer);
    run_task(task);
    sigaltstack(&outer, NULL);
    return NULL;
}

void espsim_start_task(espsim_task_t *task)
{
    espsim_task_t *last = espsim_current_task();
    while (last->next)
        last = last->next;
    last->next = task;
    task->wait = (espsim_wait_t){"its start", .deadline = espsim_now()};
    task->thread = g_thread_new(task->name, task_thread, task);
}

void espsim_schedule(void (*function)(void *user), void *user, const espsim_pin_hooks_t *pins)
{
    tasks.pins = pins;
    tasks.main = (espsim_task_t){.name = "main", .priority = 1};
    tasks.current = &tasks.main;
    tasks.current_thread = pthread_self();
    tasks.leaving = false;
    on_chip = true;
    if (!setjmp(tasks.main.exit)) {
        function(user);
        espsim_delete_task(&tasks.main);
    }
    on_chip = false;
    for (espsim_task_t *task = tasks.main.next; task; task = task->next) {
        give_turn(task);
        g_thread_join(task->thread);
    }
}
