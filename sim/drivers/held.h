/* A pointer that a driver has been given, and goes on reading after the call has returned. */
#ifndef ESPSIM_HELD_H
#define ESPSIM_HELD_H

#include "kernel/state.h"

/* If its block is freed meanwhile, the pointer moves to a copy, so that the host stays sound. */
typedef struct espsim_held {
    const void *pointer;
    void *copy; /* NULL unless the block has been freed */
    struct espsim_held *next;
} espsim_held_t;

/* `held` must be zeroed or have been used before, and must stay in place until it is let go. */
void espsim_hold(espsim_held_t *held, const void *pointer);

/* Does nothing if nothing is held. */
void espsim_let_go(espsim_held_t *held);

/* Returns the pointer to a buffer that `source` is about to read, and notes if it was freed. */
const void *espsim_held_buffer(const espsim_held_t *held, const char *source);

#endif
