#include "main/watchdog.h"

#include "espsim/espsim.h"

#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#define TIMEOUT_S 3

static volatile sig_atomic_t stuck_s;

void espsim_feed_watchdog(void)
{
    stuck_s = 0;
}

static void on_cpu_second(int signal G_GNUC_UNUSED)
{
    static const char message[] = "error: the program has spun for " G_STRINGIFY(
        TIMEOUT_S) " s without letting virtual time pass; a loop that waits must call ESP-IDF, if "
                   "only taskYIELD()\n";
    static wave_time_t last_seen;
    stuck_s = espsim_now() == last_seen ? stuck_s + 1 : 0;
    last_seen = espsim_now();
    if (stuck_s >= TIMEOUT_S) {
        G_GNUC_UNUSED ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
        _exit(1);
    }
}

void espsim_start_watchdog(void)
{
    struct sigaction action = {.sa_handler = on_cpu_second, .sa_flags = SA_RESTART};
    struct itimerval each_second = {.it_interval.tv_sec = 1, .it_value.tv_sec = 1};
    sigaction(SIGVTALRM, &action, NULL);
    setitimer(ITIMER_VIRTUAL, &each_second, NULL);
}

void espsim_stop_watchdog(void)
{
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){0}, NULL);
}
