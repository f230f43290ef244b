#pragma once

#include "esp_assert.h"
#include "esp_attr.h"
#include "esp_bit_defs.h"
#include "esp_compiler.h"
#include "esp_rom_sys.h"
#include "soc/soc_caps.h"

#include <string.h>

ESPSIM_BEGIN_C

typedef enum {
    ESP_LOG_NONE,
    ESP_LOG_ERROR,
    ESP_LOG_WARN,
    ESP_LOG_INFO,
    ESP_LOG_DEBUG,
    ESP_LOG_VERBOSE,
} esp_log_level_t;

/* The tag "*" stands for all. */
void esp_log_level_set(const char *tag, esp_log_level_t level);
esp_log_level_t esp_log_level_get(const char *tag);
uint32_t esp_log_timestamp(void);

void espsim_log(esp_log_level_t level, const char *tag, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void espsim_log_hex(esp_log_level_t level, const char *tag, const void *bytes, size_t count);

#define ESP_LOG_BUFFER_HEX_LEVEL(tag, bytes, count, level) espsim_log_hex(level, tag, bytes, count)
#define ESP_LOG_BUFFER_HEXDUMP ESP_LOG_BUFFER_HEX_LEVEL
#define ESP_LOG_BUFFER_HEX(tag, bytes, count) espsim_log_hex(ESP_LOG_INFO, tag, bytes, count)
#define ESP_LOG_LEVEL_LOCAL ESP_LOG_LEVEL
#define ESP_LOG_LEVEL(level, tag, ...) espsim_log(level, tag, __VA_ARGS__)
#define ESP_LOGE(tag, ...) espsim_log(ESP_LOG_ERROR, tag, __VA_ARGS__)
#define ESP_LOGW(tag, ...) espsim_log(ESP_LOG_WARN, tag, __VA_ARGS__)
#define ESP_LOGI(tag, ...) espsim_log(ESP_LOG_INFO, tag, __VA_ARGS__)
#define ESP_LOGD(tag, ...) espsim_log(ESP_LOG_DEBUG, tag, __VA_ARGS__)
#define ESP_LOGV(tag, ...) espsim_log(ESP_LOG_VERBOSE, tag, __VA_ARGS__)
#define ESP_EARLY_LOGE ESP_LOGE
#define ESP_EARLY_LOGW ESP_LOGW
#define ESP_EARLY_LOGI ESP_LOGI
#define ESP_EARLY_LOGD ESP_LOGD
#define ESP_EARLY_LOGV ESP_LOGV
#define ESP_DRAM_LOGE ESP_LOGE
#define ESP_DRAM_LOGW ESP_LOGW
#define ESP_DRAM_LOGI ESP_LOGI
#define ESP_DRAM_LOGD ESP_LOGD
#define ESP_DRAM_LOGV ESP_LOGV

ESPSIM_END_C
