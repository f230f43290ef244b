#include "main/watchdog.h"

#include "espsim/remote.h"
#include "kernel/scheduler.h"

#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#define SPIN_TIMEOUT_S 3
#define WAIT_TIMEOUT_S 5
/* A program that waits in the host uses less of the processor than this in a second. */
#define IDLE_CPU_TIME (CLOCKS_PER_SEC / 1000)

#define SPUN                                                                                       \
    "the program has spun for " G_STRINGIFY(                                                       \
        SPIN_TIMEOUT_S) " s without letting virtual time "                                         \
                        "pass; a loop that waits must call ESP-IDF, if only taskYIELD()"
#define WAITED                                                                                     \
    "the program has waited for " G_STRINGIFY(                                                     \
        WAIT_TIMEOUT_S) " s in a call of the host's, such "                                        \
                        "as a pthread or std::mutex lock, which no simulated task can end"

static struct {
    volatile sig_atomic_t spun_s, waited_s;
    wave_time_t last_time;
    clock_t last_cpu_time;
    void (*give_up)(const char *message);
} watchdog;

void espsim_feed_watchdog(void)
{
    watchdog.spun_s = watchdog.waited_s = 0;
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

static void on_cpu_second(int signal)
{
    watchdog.spun_s++;
    feed_if_time_passed();
    if (watchdog.spun_s >= SPIN_TIMEOUT_S)
        bite(signal, SPUN);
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

static void set_timers(time_t period_s)
{
    struct itimerval timer = {.it_interval.tv_sec = period_s, .it_value.tv_sec = period_s};
    setitimer(ITIMER_VIRTUAL, &timer, NULL);
    if (watchdog.give_up)
        setitimer(ITIMER_REAL, &timer, NULL);
}

void espsim_on_watchdog(void (*give_up)(const char *message))
{
    watchdog.give_up = give_up;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_wall_second, .sa_flags = SA_RESTART},
              NULL);
}

void espsim_start_watchdog(void)
{
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = on_cpu_second, .sa_flags = SA_RESTART},
              NULL);
    set_timers(1);
}

void espsim_stop_watchdog(void)
{
    set_timers(0);
}
