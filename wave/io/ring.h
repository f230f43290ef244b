/* Synchronises a ring buffer whose slots are filled by worker threads and used, in order, by one
 * consumer. The slots themselves are the caller's. */
#ifndef WAVE_RING_H
#define WAVE_RING_H

#include "wave/stream.h"

#define WAVE_RING_SLOTS 4u

typedef struct {
    GMutex lock;
    GCond has_room, has_filled;
    bool is_filled[WAVE_RING_SLOTS];
    uint64_t claimed, released; /* running counts; claim k gets slot k % WAVE_RING_SLOTS */
    bool is_stopped;
} wave_ring_t;

void wave_ring_init(wave_ring_t *ring);
void wave_ring_clear(wave_ring_t *ring);

/* Waits for the next free slot. False once the ring is stopped. */
bool wave_ring_claim(wave_ring_t *ring, size_t *slot);
void wave_ring_fill(wave_ring_t *ring, size_t slot);

/* Waits until the oldest slot is filled. It is the same one until it is released. */
size_t wave_ring_oldest(wave_ring_t *ring);
void wave_ring_release(wave_ring_t *ring);

void wave_ring_stop(wave_ring_t *ring);

/* Starts a thread with all signals blocked, so that blocking them in the caller's thread blocks
 * them for the process. */
GThread *wave_thread_new(GThreadFunc run, void *data);

#endif
