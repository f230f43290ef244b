#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

bool psramInit(void);
bool psramFound(void);

/* These return NULL where there is no PSRAM. */
void *ps_malloc(size_t bytes);
void *ps_calloc(size_t count, size_t bytes);
void *ps_realloc(void *block, size_t bytes);

ESPSIM_END_C
