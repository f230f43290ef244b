#include "io/ring.h"

#include <signal.h>

void wave_ring_init(wave_ring_t *ring)
{
    *ring = (wave_ring_t){0};
    g_mutex_init(&ring->lock);
    g_cond_init(&ring->has_room);
    g_cond_init(&ring->has_filled);
}

void wave_ring_clear(wave_ring_t *ring)
{
    g_mutex_clear(&ring->lock);
    g_cond_clear(&ring->has_room);
    g_cond_clear(&ring->has_filled);
}

bool wave_ring_claim(wave_ring_t *ring, size_t *slot)
{
    g_mutex_lock(&ring->lock);
    while (!ring->is_stopped && ring->claimed == ring->released + WAVE_RING_SLOTS)
        g_cond_wait(&ring->has_room, &ring->lock);
    bool has_more = !ring->is_stopped;
    *slot = ring->claimed % WAVE_RING_SLOTS;
    ring->claimed += has_more;
    g_mutex_unlock(&ring->lock);
    return has_more;
}

void wave_ring_fill(wave_ring_t *ring, size_t slot)
{
    g_mutex_lock(&ring->lock);
    ring->is_filled[slot] = true;
    g_mutex_unlock(&ring->lock);
    g_cond_signal(&ring->has_filled);
}

size_t wave_ring_oldest(wave_ring_t *ring)
{
    g_mutex_lock(&ring->lock);
    size_t slot = ring->released % WAVE_RING_SLOTS;
    while (!ring->is_filled[slot])
        g_cond_wait(&ring->has_filled, &ring->lock);
    g_mutex_unlock(&ring->lock);
    return slot;
}

void wave_ring_release(wave_ring_t *ring)
{
    g_mutex_lock(&ring->lock);
    ring->is_filled[ring->released++ % WAVE_RING_SLOTS] = false;
    g_mutex_unlock(&ring->lock);
    g_cond_signal(&ring->has_room);
}

void wave_ring_stop(wave_ring_t *ring)
{
    g_mutex_lock(&ring->lock);
    ring->is_stopped = true;
    g_mutex_unlock(&ring->lock);
    g_cond_broadcast(&ring->has_room);
}

GThread *wave_thread_new(GThreadFunc run, void *data)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    GThread *thread = g_thread_new("wave", run, data);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return thread;
}
