/* A command takes effect at once, so none waits for its `ticks`. */
#pragma once

#include "freertos/task.h"

ESPSIM_BEGIN_C

typedef struct tmrTimerControl *TimerHandle_t;
typedef void (*TimerCallbackFunction_t)(TimerHandle_t timer);

TimerHandle_t xTimerCreate(const char *name, TickType_t period, BaseType_t reloads, void *id,
                           TimerCallbackFunction_t callback);
BaseType_t xTimerStart(TimerHandle_t timer, TickType_t ticks);
#define xTimerReset xTimerStart
BaseType_t xTimerChangePeriod(TimerHandle_t timer, TickType_t period, TickType_t ticks);
BaseType_t xTimerStop(TimerHandle_t timer, TickType_t ticks);
BaseType_t xTimerDelete(TimerHandle_t timer, TickType_t ticks);
BaseType_t xTimerIsTimerActive(TimerHandle_t timer);
void *pvTimerGetTimerID(TimerHandle_t timer);
void vTimerSetTimerID(TimerHandle_t timer, void *id);
#define xTimerStartFromISR(timer, woken) ((void)(woken), xTimerStart(timer, 0))
#define xTimerResetFromISR xTimerStartFromISR
#define xTimerStopFromISR(timer, woken) ((void)(woken), xTimerStop(timer, 0))

ESPSIM_END_C
