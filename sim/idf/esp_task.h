#pragma once

#include "freertos/FreeRTOS.h"

#define ESP_TASK_PRIO_MIN 0
#define ESP_TASK_PRIO_MAX configMAX_PRIORITIES
#define ESP_TASK_MAIN_PRIO 1
