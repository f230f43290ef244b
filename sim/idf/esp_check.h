#pragma once

#include "esp_err.h"
#include "esp_log.h"

#define ESPSIM_UNLESS(condition, action, tag, ...)                                                 \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            ESP_LOGE(tag, __VA_ARGS__);                                                            \
            action;                                                                                \
        }                                                                                          \
    } while (0)
#define ESPSIM_ON_ERROR(call, action, tag, ...)                                                    \
    do {                                                                                           \
        esp_err_t espsim_code = (call);                                                            \
        ESPSIM_UNLESS(espsim_code == ESP_OK, action, tag, __VA_ARGS__);                            \
    } while (0)

/* The GOTO forms set the caller's `ret`. */
#define ESP_RETURN_ON_ERROR(call, ...) ESPSIM_ON_ERROR(call, return espsim_code, __VA_ARGS__)
#define ESP_RETURN_VOID_ON_ERROR(call, ...) ESPSIM_ON_ERROR(call, return, __VA_ARGS__)
#define ESP_GOTO_ON_ERROR(call, label, ...)                                                        \
    ESPSIM_ON_ERROR(call, ret = espsim_code; goto label, __VA_ARGS__)
#define ESP_RETURN_ON_FALSE(condition, code, ...) ESPSIM_UNLESS(condition, return code, __VA_ARGS__)
#define ESP_RETURN_VOID_ON_FALSE(condition, ...) ESPSIM_UNLESS(condition, return, __VA_ARGS__)
#define ESP_GOTO_ON_FALSE(condition, code, label, ...)                                             \
    ESPSIM_UNLESS(condition, ret = code; goto label, __VA_ARGS__)

#define ESP_RETURN_ON_ERROR_ISR ESP_RETURN_ON_ERROR
#define ESP_RETURN_ON_FALSE_ISR ESP_RETURN_ON_FALSE
#define ESP_RETURN_VOID_ON_ERROR_ISR ESP_RETURN_VOID_ON_ERROR
#define ESP_RETURN_VOID_ON_FALSE_ISR ESP_RETURN_VOID_ON_FALSE
#define ESP_GOTO_ON_ERROR_ISR ESP_GOTO_ON_ERROR
#define ESP_GOTO_ON_FALSE_ISR ESP_GOTO_ON_FALSE
