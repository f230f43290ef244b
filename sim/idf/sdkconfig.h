/* `ledsim simulate` writes the chip and the project's options into sdkconfig_ledsim.h. Without it
 * one build serves every chip, so no CONFIG_IDF_TARGET_ESP32xx is defined, and a project's own
 * options go in a sdkconfig_project.h on its include path. */
#pragma once

#if __has_include("sdkconfig_project.h")
#include "sdkconfig_project.h"
#endif

#if __has_include("sdkconfig_ledsim.h")
#include "sdkconfig_ledsim.h"
#else
#define CONFIG_FREERTOS_NUMBER_OF_CORES 2
#define CONFIG_ESP_CONSOLE_UART_NUM 0
#define CONFIG_ESP_IPC_ENABLE 1
#define CONFIG_PM_ENABLE 1
#define CONFIG_SPIRAM 1
#endif

#ifndef CONFIG_FREERTOS_HZ
#define CONFIG_FREERTOS_HZ 100
#define ESPSIM_DEFAULT_TICK
#endif
#ifndef CONFIG_IDF_TARGET
#define CONFIG_IDF_TARGET "espsim"
#endif
