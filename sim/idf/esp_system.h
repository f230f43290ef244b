#pragma once

#include "esp_attr.h"
#include "esp_bit_defs.h"
#include "esp_chip_info.h"
#include "esp_err.h"
#include "esp_idf_version.h"
#include "esp_mac.h"
#include "esp_random.h"

ESPSIM_BEGIN_C

uint32_t esp_get_free_heap_size(void);
const char *esp_get_idf_version(void);

typedef enum {
    ESP_RST_UNKNOWN,
    ESP_RST_POWERON,
    ESP_RST_EXT,
    ESP_RST_SW,
    ESP_RST_PANIC,
    ESP_RST_INT_WDT,
    ESP_RST_TASK_WDT,
    ESP_RST_WDT,
    ESP_RST_DEEPSLEEP,
    ESP_RST_BROWNOUT,
} esp_reset_reason_t;

#define esp_reset_reason() ESP_RST_POWERON

/* A second boot is not simulated, so this ends the run as a panic does. */
void esp_restart(void) __attribute__((noreturn));

ESPSIM_END_C
