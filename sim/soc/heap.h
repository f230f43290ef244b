/* The chip's memories: how full each is, and which one holds a block. */
#ifndef ESPSIM_HEAP_H
#define ESPSIM_HEAP_H

#include "kernel/state.h"

/* "internal RAM", "quad PSRAM" and so on. */
const char *espsim_memory_title(espsim_memory_t memory);

/* Whether this points into a block that heap_caps gave. */
bool espsim_heap_holds(const void *pointer);

/* For the cache to keep: what memory itself holds at this pointer. Clips `bytes` to the end of the
 * block. Returns NULL outside the heap. */
uint8_t *espsim_written_back_copy(const void *pointer, size_t *bytes);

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
