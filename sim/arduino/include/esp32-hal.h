/* The core's calls that C can make too. */
#pragma once

#include "esp32-hal-adc.h"
#include "esp32-hal-cpu.h"
#include "esp32-hal-gpio.h"
#include "esp32-hal-log.h"
#include "esp32-hal-psram.h"
#include "esp32-hal-rgb-led.h"
#include "esp32-hal-rmt.h"
#include "esp_arduino_version.h"
#include "esp_cpu.h"
#include "esp_random.h"
#include "esp_timer.h"
#include "freertos/event_groups.h"
#include "freertos/queue.h"
#include "freertos/semphr.h"
#include "freertos/task.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

ESPSIM_BEGIN_C

#ifndef F_CPU
#define F_CPU (CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ * 1000000U)
#endif

#define ARDUINO_ISR_ATTR
#ifndef ARDUINO_RUNNING_CORE
#define ARDUINO_RUNNING_CORE (portNUM_PROCESSORS - 1)
#endif

/* Names from the ESP8266. */
#define ICACHE_FLASH_ATTR
#define ICACHE_RAM_ATTR
#define ICACHE_RODATA_ATTR

/* For a program with an app_main of its own. The simulator's core has nothing to set up. */
#define initArduino() ((void)0)

unsigned long millis(void);
unsigned long micros(void);
void delay(uint32_t ms);
void delayMicroseconds(uint32_t us);
void yield(void);

/* Unlike a critical section, this does not nest. */
void espsim_arduino_mask_interrupts(bool masked);

/* A core that the chip lacks means any core. */
BaseType_t xTaskCreateUniversal(TaskFunction_t code, const char *name, uint32_t stack_bytes,
                                void *argument, UBaseType_t priority, TaskHandle_t *created,
                                BaseType_t core);

ESPSIM_END_C
