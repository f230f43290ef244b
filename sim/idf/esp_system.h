#pragma once

#include "esp_attr.h"
#include "esp_bit_defs.h"
#include "esp_err.h"
#include "esp_idf_version.h"
#include "esp_random.h"

ESPSIM_BEGIN_C

uint32_t esp_get_free_heap_size(void);
const char *esp_get_idf_version(void);

/* A second boot is not simulated, so this ends the run as a panic does. */
void esp_restart(void) __attribute__((noreturn));

ESPSIM_END_C
