/* FreeRTOS's software timers, which expire on a tick. Each is an esp_timer underneath. */
#include "freertos/timers.h"

#include "esp_timer.h"
#include "kernel/scheduler.h"

typedef struct tmrTimerControl {
    esp_timer_handle_t alarm;
    TickType_t period;
    bool reloads;
    void *id;
    TimerCallbackFunction_t callback;
} tick_timer_t;

static uint64_t to_us(wave_time_t time)
{
    return (uint64_t)((time + WAVE_US - 1) / WAVE_US);
}

static void expire(void *context)
{
    tick_timer_t *timer = context;
    if (timer->reloads && !esp_timer_is_active(timer->alarm))
        esp_timer_start_periodic(timer->alarm, timer->period * to_us(ESPSIM_TICK));
    timer->callback(timer);
}

static TickType_t valid_period(TickType_t period)
{
    if (!period)
        espsim_stop(ESPSIM_PANIC, "assert failed: a timer's period is 0 ticks");
    return MIN(period, portMAX_DELAY - 1);
}

static tick_timer_t *non_null(TimerHandle_t timer)
{
    if (!timer)
        espsim_stop(ESPSIM_PANIC, "assert failed: a timer is NULL");
    return timer;
}

TimerHandle_t xTimerCreate(const char *name G_GNUC_UNUSED, TickType_t period, BaseType_t reloads,
                           void *id, TimerCallbackFunction_t callback)
{
    tick_timer_t *timer = espsim_alloc(sizeof *timer);
    *timer = (tick_timer_t){NULL, valid_period(period), reloads, id, callback};
    esp_timer_create(&(esp_timer_create_args_t){.callback = expire, .arg = timer}, &timer->alarm);
    return timer;
}

BaseType_t xTimerStop(TimerHandle_t timer, TickType_t ticks G_GNUC_UNUSED)
{
    esp_timer_stop(non_null(timer)->alarm);
    return pdPASS;
}

BaseType_t xTimerStart(TimerHandle_t timer, TickType_t ticks)
{
    xTimerStop(timer, ticks);
    esp_timer_start_once(timer->alarm, to_us(espsim_tick_deadline(timer->period) - espsim_now()));
    return pdPASS;
}

BaseType_t xTimerChangePeriod(TimerHandle_t timer, TickType_t period, TickType_t ticks)
{
    non_null(timer)->period = valid_period(period);
    return xTimerStart(timer, ticks);
}

BaseType_t xTimerDelete(TimerHandle_t timer, TickType_t ticks)
{
    xTimerStop(timer, ticks);
    esp_timer_delete(timer->alarm);
    return pdPASS;
}

BaseType_t xTimerIsTimerActive(TimerHandle_t timer)
{
    return esp_timer_is_active(non_null(timer)->alarm);
}

void *pvTimerGetTimerID(TimerHandle_t timer)
{
    return non_null(timer)->id;
}

void vTimerSetTimerID(TimerHandle_t timer, void *id)
{
    non_null(timer)->id = id;
}
