#pragma once

#include "esp_attr.h"
#include "esp_bit_defs.h"
#include "esp_cpu.h"
#include "esp_heap_caps.h"
#include "esp_intr_alloc.h"
#include "esp_memory_utils.h"
#include "esp_rom_sys.h"
#include "esp_system.h"
#include "esp_timer.h"
#include "soc/soc.h"

#include <limits.h>
#include <string.h>

ESPSIM_BEGIN_C

typedef int BaseType_t;
typedef unsigned UBaseType_t;
typedef uint32_t TickType_t;
typedef uint8_t StackType_t;
typedef struct tskTaskControlBlock *TaskHandle_t;
typedef struct QueueDefinition *QueueHandle_t;

/* The simulator keeps these objects elsewhere. */
typedef struct {
    void *unused;
} StaticTask_t, StaticQueue_t, StaticSemaphore_t, StaticEventGroup_t;

#define portBASE_TYPE int

#define PRO_CPU_NUM 0
#define APP_CPU_NUM 1
#define pdFALSE 0
#define pdTRUE 1
#define pdFAIL pdFALSE
#define pdPASS pdTRUE
#define errQUEUE_EMPTY pdFALSE
#define errQUEUE_FULL pdFALSE

/* The libraries are compiled once, so they take the tick rate from the program that they are linked
 * into. Each file that is compiled with a rate of its own gives it, and the linker keeps one. */
extern const uint32_t espsim_program_tick_hz __attribute__((weak));
#ifdef ESPSIM_TICK_FROM_PROGRAM
#define configTICK_RATE_HZ (&espsim_program_tick_hz ? espsim_program_tick_hz : CONFIG_FREERTOS_HZ)
#else
#define configTICK_RATE_HZ CONFIG_FREERTOS_HZ
#ifndef ESPSIM_DEFAULT_TICK
const uint32_t espsim_program_tick_hz = CONFIG_FREERTOS_HZ;
#endif
#endif

#define configMAX_PRIORITIES 25
#define configMINIMAL_STACK_SIZE 1536
#define configASSERT(condition) assert(condition)
#define portNUM_PROCESSORS CONFIG_FREERTOS_NUMBER_OF_CORES
#define configNUMBER_OF_CORES portNUM_PROCESSORS
#define configNUM_CORES portNUM_PROCESSORS
#define portMAX_DELAY ((TickType_t)0xffffffff)
#define portTICK_PERIOD_MS ((TickType_t)1000 / configTICK_RATE_HZ)
#define pdMS_TO_TICKS(ms) ((TickType_t)(configTICK_RATE_HZ * (TickType_t)(ms) / 1000U))
#define pdTICKS_TO_MS(ticks) ((TickType_t)(1000U * (uint64_t)(ticks) / configTICK_RATE_HZ))

typedef struct {
    uint32_t count;
} portMUX_TYPE;
/* clang-format off */
#define portMUX_INITIALIZER_UNLOCKED {0}
/* clang-format on */
#define portMUX_INITIALIZE(mux) ((mux)->count = 0)
#define spinlock_initialize portMUX_INITIALIZE

/* Interrupts and other tasks wait until a critical section ends. */
void espsim_enter_critical(portMUX_TYPE *mux);
void espsim_exit_critical(portMUX_TYPE *mux);
#define portENTER_CRITICAL espsim_enter_critical
#define portEXIT_CRITICAL espsim_exit_critical
#define portENTER_CRITICAL_ISR espsim_enter_critical
#define portEXIT_CRITICAL_ISR espsim_exit_critical
#define portENTER_CRITICAL_SAFE espsim_enter_critical
#define portEXIT_CRITICAL_SAFE espsim_exit_critical

/* These do not nest. */
void espsim_enable_interrupts(bool enabled);
#define portDISABLE_INTERRUPTS() espsim_enable_interrupts(false)
#define portENABLE_INTERRUPTS() espsim_enable_interrupts(true)

BaseType_t xPortGetCoreID(void);
BaseType_t xPortInIsrContext(void);
void vPortYield(void);
#define portYIELD vPortYield

/* A woken task always runs as soon as the interrupt returns. */
#define portYIELD_FROM_ISR(...) ((void)(__VA_ARGS__ + 0))

#define pvPortMalloc(bytes) heap_caps_malloc(bytes, MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT)
#define vPortFree heap_caps_free

/* The names of before FreeRTOS 8, which ESP-IDF 4 kept. */
#define portTickType TickType_t
#define portTICK_RATE_MS portTICK_PERIOD_MS
#define xTaskHandle TaskHandle_t
#define xQueueHandle QueueHandle_t
#define xSemaphoreHandle SemaphoreHandle_t
#define xTimerHandle TimerHandle_t

ESPSIM_END_C

/* As in ESP-IDF 5, this brings in tasks, queues, semaphores, event groups and timers. */
#include "freertos/idf_additions.h"
