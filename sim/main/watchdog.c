#include "main/watchdog.h"

#include "espsim/remote.h"
#include "kernel/scheduler.h"
#include "main/idle_loop.h"

#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#define SPIN_TIMEOUT_S 3
#define WAIT_TIMEOUT_S 5
/* The spin is sampled often, since every run of a program that parks must wait to be found out. */
#define SAMPLES_PER_S 100
#define SAMPLES_BEFORE_PARKING 2
/* A program that waits in the host uses less of the processor than this in a second. */
#define IDLE_CPU_TIME (CLOCKS_PER_SEC / 1000)

#define SPUN                                                                                       \
    "the program has spun for " G_STRINGIFY(                                                       \
        SPIN_TIMEOUT_S) " s without letting virtual time "                                         \
                        "pass; put vTaskDelay(1), delay(1) or taskYIELD() in the loop"
#define SPUN_MASKED                                                                                \
    "the program has spun for " G_STRINGIFY(                                                       \
        SPIN_TIMEOUT_S) " s in an interrupt handler or with interrupts off, which resets a chip"
#define WAITED                                                                                     \
    "the program has waited for " G_STRINGIFY(                                                     \
        WAIT_TIMEOUT_S) " s in a call of the host's, such "                                        \
                        "as a pthread or std::mutex lock, which no simulated task can end"

static struct {
    volatile sig_atomic_t spun_samples, waited_s;
    wave_time_t last_time;
    clock_t last_cpu_time;
    void (*give_up)(const char *message);
    bool (*may_park)(const void *loop);
} watchdog;

void espsim_feed_watchdog(void)
{
    watchdog.spun_samples = watchdog.waited_s = 0;
}

static void bite(int signal, const char *message)
{
    if (watchdog.give_up) {
        /* A timer's signal comes to any thread, and only the stuck one's stack is of interest. */
        if (pthread_equal(pthread_self(), espsim_current_thread()))
            watchdog.give_up(message);
        pthread_kill(espsim_current_thread(), signal);
        return;
    }
    const char *const parts[] = {"error: ", message, "\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        G_GNUC_UNUSED ssize_t written = write(STDERR_FILENO, parts[i], strlen(parts[i]));
    }
    _exit(1);
}

static void feed_if_time_passed(void)
{
    if (espsim_now() != watchdog.last_time)
        espsim_feed_watchdog();
    watchdog.last_time = espsim_now();
}

/* The loop is in no call of the host's or the simulator's, so the handler may go on with the run.
 * With interrupts masked, a chip would be reset by its own watchdog, and a timer's callback must
 * return. */
static void park_if_idle(int signal, const void *context)
{
    if (!pthread_equal(pthread_self(), espsim_current_thread())) {
        pthread_kill(espsim_current_thread(), signal);
        return;
    }
    const void *loop = espsim_idle_loop_at(context);
    if (!loop || espsim_interrupts_masked() || espsim_current_task()->is_daemon ||
        !watchdog.may_park(loop))
        return;
    espsim_feed_watchdog();
    pthread_sigmask(SIG_SETMASK, &((const ucontext_t *)context)->uc_sigmask, NULL);
    espsim_spin_for_ever();
}

static void on_cpu_sample(int signal, siginfo_t *info, void *context)
{
    /* A signal that another thread has passed on is counted already. */
    watchdog.spun_samples += info->si_code != SI_TKILL;
    feed_if_time_passed();
    if (watchdog.spun_samples >= SPIN_TIMEOUT_S * SAMPLES_PER_S)
        bite(signal, espsim_interrupts_masked() ? SPUN_MASKED : SPUN);
    else if (watchdog.may_park && watchdog.spun_samples >= SAMPLES_BEFORE_PARKING &&
             espsim_is_running())
        park_if_idle(signal, context);
}

/* To wait for a reader of the log or of the waveform, such as a pager, is not to be stuck. */
static bool is_held_up_by_a_reader(void)
{
    struct pollfd outputs[] = {{STDOUT_FILENO, POLLOUT, 0}, {ESPSIM_REMOTE_SOCKET, POLLOUT, 0}};
    return poll(outputs, G_N_ELEMENTS(outputs), 0) < (int)G_N_ELEMENTS(outputs);
}

static void on_wall_second(int signal)
{
    clock_t cpu_time = clock();
    bool is_idle = cpu_time - watchdog.last_cpu_time < IDLE_CPU_TIME && !is_held_up_by_a_reader();
    watchdog.last_cpu_time = cpu_time;
    watchdog.waited_s = is_idle ? watchdog.waited_s + 1 : 0;
    feed_if_time_passed();
    if (watchdog.waited_s >= WAIT_TIMEOUT_S)
        bite(signal, WAITED);
}

static void set_timers(bool are_on)
{
    struct timeval sample = {.tv_usec = are_on ? G_USEC_PER_SEC / SAMPLES_PER_S : 0};
    struct timeval second = {.tv_sec = are_on};
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){sample, sample}, NULL);
    if (watchdog.give_up)
        setitimer(ITIMER_REAL, &(struct itimerval){second, second}, NULL);
}

void espsim_on_watchdog(void (*give_up)(const char *message), bool (*may_park)(const void *loop))
{
    watchdog.give_up = give_up;
    watchdog.may_park = may_park;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_wall_second, .sa_flags = SA_RESTART},
              NULL);
}

void espsim_start_watchdog(void)
{
    struct sigaction action = {.sa_sigaction = on_cpu_sample, .sa_flags = SA_RESTART | SA_SIGINFO};
    sigaction(SIGVTALRM, &action, NULL);
    set_timers(true);
}

void espsim_stop_watchdog(void)
{
    set_timers(false);
}
