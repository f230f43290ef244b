#pragma once

#include "esp_compiler.h"
#include "espsim_base.h"
#include "sdkconfig.h"

ESPSIM_BEGIN_C

typedef int esp_err_t;

#define ESP_OK 0
#define ESP_FAIL (-1)
#define ESP_ERR_NO_MEM 0x101
#define ESP_ERR_INVALID_ARG 0x102
#define ESP_ERR_INVALID_STATE 0x103
#define ESP_ERR_INVALID_SIZE 0x104
#define ESP_ERR_NOT_FOUND 0x105
#define ESP_ERR_NOT_SUPPORTED 0x106
#define ESP_ERR_TIMEOUT 0x107
#define ESP_ERR_INVALID_RESPONSE 0x108
#define ESP_ERR_INVALID_CRC 0x109
#define ESP_ERR_INVALID_VERSION 0x10A
#define ESP_ERR_NOT_FINISHED 0x10C
#define ESP_ERR_NOT_ALLOWED 0x10D

const char *esp_err_to_name(esp_err_t code);

esp_err_t espsim_check_error(esp_err_t code, bool fatal, const char *call, const char *file,
                             int line);
#define ESP_ERROR_CHECK(call) ((void)espsim_check_error(call, true, #call, __FILE__, __LINE__))
#define ESP_ERROR_CHECK_WITHOUT_ABORT(call)                                                        \
    espsim_check_error(call, false, #call, __FILE__, __LINE__)

/* What those two call in ESP-IDF, and so what drivers' own copies of them call. */
#define _esp_error_check_failed(code, file, line, function, call)                                  \
    ((void)espsim_check_error(code, true, call, file, line))
#define _esp_error_check_failed_without_abort(code, file, line, function, call)                    \
    ((void)espsim_check_error(code, false, call, file, line))
#ifndef __ASSERT_FUNC
#define __ASSERT_FUNC __func__
#endif

ESPSIM_END_C
