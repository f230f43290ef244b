#include "drivers/held.h"

#include "kernel/run_notes.h"
#include "soc/heap.h"

#include <string.h>

static struct {
    espsim_held_t *first;
    espsim_free_watcher_t watcher;
} holdings;
ESPSIM_RUN_STATE(holdings);

static void before_free(const void *start, size_t bytes)
{
    for (espsim_held_t *held = holdings.first; held; held = held->next) {
        size_t offset = (uintptr_t)held->pointer - (uintptr_t)start;
        if (offset < bytes) {
            held->copy = memcpy(espsim_alloc(bytes), start, bytes);
            held->pointer = (const char *)held->copy + offset;
        }
    }
}

void espsim_hold(espsim_held_t *held, const void *pointer)
{
    espsim_let_go(held);
    holdings.watcher.before_free = before_free;
    espsim_watch_frees(&holdings.watcher);
    *held = (espsim_held_t){pointer, .next = holdings.first};
    holdings.first = held;
}

void espsim_let_go(espsim_held_t *held)
{
    espsim_held_t **link = &holdings.first;
    while (*link && *link != held)
        link = &(*link)->next;
    if (*link)
        *link = held->next;
    espsim_free(held->copy);
    *held = (espsim_held_t){0};
}

const void *espsim_held_buffer(const espsim_held_t *held, const char *source)
{
    if (held->copy)
        ESPSIM_NOTE(BUFFER_WRITTEN, ERROR, source, 0, "a buffer was freed while %s was sending it",
                    source);
    return held->pointer;
}
