/* The chip's memories: how full each is, which one holds a block, and which writes are still in the
 * cache, where DMA cannot see them. */
#ifndef ESPSIM_HEAP_H
#define ESPSIM_HEAP_H

#include "kernel/state.h"

/* "internal RAM", "quad PSRAM" and so on. */
const char *espsim_memory_title(espsim_memory_t memory);

/* Whether this points into a block that heap_caps gave. */
bool espsim_heap_holds(const void *pointer);

bool espsim_is_cached(const void *pointer);

/* Starts to keep a copy of what has been written back, for the block that holds this pointer. */
void espsim_watch_cache(const void *pointer);
void espsim_write_back(const void *pointer, size_t bytes);
bool espsim_is_written_back(const void *pointer, size_t bytes);

/* A model that reads a buffer while it sends it has one of these, to learn if the buffer goes. */
typedef struct espsim_free_watcher {
    void (*before_free)(const void *start, size_t bytes);
    struct espsim_free_watcher *next;
} espsim_free_watcher_t;

/* Calls the watcher before any block is freed, for the rest of the run. Adding it again is
 * harmless. */
void espsim_watch_frees(espsim_free_watcher_t *watcher);

/* Frees every block, and returns how many bytes that was. */
size_t espsim_heap_release(void);

#endif
