/* The C library's calls that mean something else on a chip. The linker sends a program's calls
 * here (see CMakeLists.txt), and those that do not come from a simulated task go on to the host. */
#include "esp_timer.h"
#include "kernel/scheduler.h"
#include "soc/heap.h"

#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#define US_PER_S 1000000
#define NS_PER_US 1000

/* Declares host_NAME, the host's own, and espsim_libc_NAME, which takes its place. */
#define REPLACE(type, name, ...)                                                                   \
    type host_##name(__VA_ARGS__) __asm__("__real_" #name);                                        \
    type espsim_libc_##name(__VA_ARGS__) __asm__("__wrap_" #name);                                 \
    type espsim_libc_##name(__VA_ARGS__)

REPLACE(void, free, void *pointer)
{
    if (espsim_on_chip() && espsim_heap_holds(pointer))
        heap_caps_free(pointer);
    else
        host_free(pointer);
}

REPLACE(void *, realloc, void *pointer, size_t bytes)
{
    if (espsim_on_chip() && espsim_heap_holds(pointer))
        return heap_caps_realloc(pointer, bytes, MALLOC_CAP_DEFAULT);
    return host_realloc(pointer, bytes);
}

REPLACE(void, __assert_fail, const char *test, const char *file, unsigned line,
        const char *function)
{
    if (espsim_on_chip())
        espsim_stop(ESPSIM_PANIC, "%s:%u: assert failed: %s", file, line, test);
    host___assert_fail(test, file, line, function);
}

/* As in ESP-IDF, less than a tick is a busy wait, and more sleeps whole ticks until it has passed.
 */
static int sleep_us(uint64_t time_us)
{
    wave_time_t time = (wave_time_t)MIN(time_us, WAVE_MAX_TIME / WAVE_US) * WAVE_US;
    wave_time_t end = espsim_now() + time;
    if (time < ESPSIM_TICK)
        espsim_spend_time(time);
    while (espsim_now() < end)
        vTaskDelay((TickType_t)((end - espsim_now() - 1) / ESPSIM_TICK + 1));
    return 0;
}

REPLACE(int, usleep, useconds_t time_us)
{
    return espsim_on_chip() ? sleep_us(time_us) : host_usleep(time_us);
}

REPLACE(unsigned, sleep, unsigned seconds)
{
    return espsim_on_chip() ? (unsigned)sleep_us((uint64_t)seconds * US_PER_S)
                            : host_sleep(seconds);
}

/* std::this_thread::sleep_for comes here. */
REPLACE(int, nanosleep, const struct timespec *length, struct timespec *left)
{
    if (!espsim_on_chip())
        return host_nanosleep(length, left);
    return sleep_us((uint64_t)length->tv_sec * US_PER_S +
                    (uint64_t)(length->tv_nsec + NS_PER_US - 1) / NS_PER_US);
}

/* Every clock counts from the chip's start, as it does until something sets the date. */
REPLACE(int, clock_gettime, clockid_t clock, struct timespec *now)
{
    if (!espsim_on_chip())
        return host_clock_gettime(clock, now);
    int64_t now_us = esp_timer_get_time();
    *now = (struct timespec){now_us / US_PER_S, now_us % US_PER_S * NS_PER_US};
    return 0;
}

REPLACE(int, gettimeofday, struct timeval *now, void *zone)
{
    if (!espsim_on_chip())
        return host_gettimeofday(now, zone);
    int64_t now_us = esp_timer_get_time();
    *now = (struct timeval){now_us / US_PER_S, now_us % US_PER_S};
    return 0;
}

static int64_t now_ns(clockid_t clock)
{
    struct timespec now;
    espsim_libc_clock_gettime(clock, &now);
    return now.tv_sec * US_PER_S * NS_PER_US + now.tv_nsec;
}

REPLACE(time_t, time, time_t *copy)
{
    time_t now = espsim_on_chip() ? esp_timer_get_time() / US_PER_S : host_time(NULL);
    if (copy)
        *copy = now;
    return now;
}

/* std::chrono's clocks. They cannot go on to the host's own, which a C program does not link. */
int64_t espsim_steady_clock_now(void) __asm__("__wrap__ZNSt6chrono3_V212steady_clock3nowEv");
int64_t espsim_system_clock_now(void) __asm__("__wrap__ZNSt6chrono3_V212system_clock3nowEv");

int64_t espsim_steady_clock_now(void)
{
    return now_ns(CLOCK_MONOTONIC);
}

int64_t espsim_system_clock_now(void)
{
    return now_ns(CLOCK_REALTIME);
}
