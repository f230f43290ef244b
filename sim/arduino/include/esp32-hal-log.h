#pragma once

#include "esp_log.h"

ESPSIM_BEGIN_C

#define ARDUHAL_LOG_LEVEL_NONE 0
#define ARDUHAL_LOG_LEVEL_ERROR 1
#define ARDUHAL_LOG_LEVEL_WARN 2
#define ARDUHAL_LOG_LEVEL_INFO 3
#define ARDUHAL_LOG_LEVEL_DEBUG 4
#define ARDUHAL_LOG_LEVEL_VERBOSE 5

/* The IDE's default shows nothing. Here errors are shown, since they say why a strip stays dark. */
#ifndef CORE_DEBUG_LEVEL
#define CORE_DEBUG_LEVEL ARDUHAL_LOG_LEVEL_ERROR
#endif
#define ARDUHAL_LOG_LEVEL CORE_DEBUG_LEVEL

const char *pathToFileName(const char *path);
int log_printf(const char *format, ...);
void espsim_arduino_log(char letter, const char *path, int line, const char *function,
                        const char *format, ...);

/* As on the chip, the arguments of a level that is off are not even compiled. */
#define ESPSIM_ARDUINO_LOG(letter, ...)                                                            \
    espsim_arduino_log(letter, __FILE__, __LINE__, __func__, __VA_ARGS__)

#define log_n(...) ESPSIM_ARDUINO_LOG('E', __VA_ARGS__)
#if ARDUHAL_LOG_LEVEL >= ARDUHAL_LOG_LEVEL_ERROR
#define log_e(...) ESPSIM_ARDUINO_LOG('E', __VA_ARGS__)
#else
#define log_e(...) ((void)0)
#endif
#if ARDUHAL_LOG_LEVEL >= ARDUHAL_LOG_LEVEL_WARN
#define log_w(...) ESPSIM_ARDUINO_LOG('W', __VA_ARGS__)
#else
#define log_w(...) ((void)0)
#endif
#if ARDUHAL_LOG_LEVEL >= ARDUHAL_LOG_LEVEL_INFO
#define log_i(...) ESPSIM_ARDUINO_LOG('I', __VA_ARGS__)
#else
#define log_i(...) ((void)0)
#endif
#if ARDUHAL_LOG_LEVEL >= ARDUHAL_LOG_LEVEL_DEBUG
#define log_d(...) ESPSIM_ARDUINO_LOG('D', __VA_ARGS__)
#else
#define log_d(...) ((void)0)
#endif
#if ARDUHAL_LOG_LEVEL >= ARDUHAL_LOG_LEVEL_VERBOSE
#define log_v(...) ESPSIM_ARDUINO_LOG('V', __VA_ARGS__)
#else
#define log_v(...) ((void)0)
#endif

#define isr_log_n log_n
#define isr_log_e log_e
#define isr_log_w log_w
#define isr_log_i log_i
#define isr_log_d log_d
#define isr_log_v log_v

ESPSIM_END_C
