/* Which writes are still in the cache, where DMA cannot see them, and the time to write them back.
 *
 * A line is dirty if it has changed since it was allocated or last written back. A dirty line takes
 * the time that its memory needs at its peak rate, and a clean one none. */
#ifndef ESPSIM_CACHE_H
#define ESPSIM_CACHE_H

#include "kernel/state.h"

bool espsim_is_cached(const void *pointer);

/* As in ESP-IDF, this is one critical section. It does nothing to memory that has no cache. */
void espsim_write_back(const void *pointer, size_t bytes);

bool espsim_is_written_back(const void *pointer, size_t bytes);

#endif
