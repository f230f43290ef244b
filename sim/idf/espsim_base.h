/* What every one of the simulator's ESP-IDF headers needs.
 *
 * These headers declare only what is simulated, so any other call fails to compile or link. */
#pragma once

#include <assert.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* For firmware that must know that it is built on the simulator. */
#define ESPSIM_HEADERS 1

#ifdef __cplusplus
#define ESPSIM_BEGIN_C extern "C" {
#define ESPSIM_END_C }
#else
#define ESPSIM_BEGIN_C
#define ESPSIM_END_C
#endif

/* ESP-IDF's C library has this in sys/cdefs.h, and the host's does not. */
#ifndef __containerof
#define __containerof(pointer, type, member)                                                       \
    ((type *)(void *)((char *)(pointer) - (offsetof(type, member))))
#endif
