#include "stream/read_ahead.h"

#include "io/ring.h"
#include "stream/builder_state.h"

/* A batch is large enough that waking the other thread costs little beside filling it. */
#define BATCH_SIZE (3 * WAVE_BATCH_SIZE)

typedef struct {
    wave_change_t *changes;
    size_t count, capacity; /* a count of 0 ends the stream */
    double progress;
    GError *error;
} batch_t;

struct wave_ahead {
    wave_builder_t *builder;
    wave_produce_t produce;
    void *context;
    GThread *thread;
    wave_ring_t ring;
    batch_t batches[WAVE_RING_SLOTS];
    bool holds_batch;
};

/* Fills the builder, and then swaps its buffer with the batch's, so that no change is copied. */
static void fill(wave_read_ahead_t *ahead, batch_t *batch)
{
    wave_builder_t *builder = ahead->builder;
    builder->count = 0;
    while (builder->count == 0 && !builder->is_finished && !batch->error)
        ahead->produce(ahead->context, &batch->progress, &batch->error);
    batch_t spare = *batch;
    batch->changes = builder->changes;
    batch->capacity = builder->capacity;
    batch->count = batch->error ? 0 : builder->count;
    builder->changes = spare.changes;
    builder->capacity = spare.capacity;
}

static void *run(void *data)
{
    wave_read_ahead_t *ahead = data;
    size_t slot;
    for (bool has_more = true; has_more && wave_ring_claim(&ahead->ring, &slot);) {
        fill(ahead, &ahead->batches[slot]);
        has_more = ahead->batches[slot].count > 0;
        wave_ring_fill(&ahead->ring, slot);
    }
    return NULL;
}

wave_read_ahead_t *wave_read_ahead_new(wave_builder_t *builder, wave_produce_t produce,
                                       void *context)
{
    wave_read_ahead_t *ahead = g_new(wave_read_ahead_t, 1);
    *ahead = (wave_read_ahead_t){.builder = builder, .produce = produce, .context = context};
    builder->full_count = BATCH_SIZE;
    wave_ring_init(&ahead->ring);
    ahead->thread = wave_thread_new(run, ahead);
    return ahead;
}

bool wave_read_ahead_next(wave_read_ahead_t *ahead, const wave_change_t **changes, size_t *count,
                          double *progress, GError **error)
{
    if (ahead->holds_batch)
        wave_ring_release(&ahead->ring);
    const batch_t *batch = &ahead->batches[wave_ring_oldest(&ahead->ring)];
    /* The final batch is never released, so every later call returns it again. */
    ahead->holds_batch = batch->count > 0;
    *changes = batch->changes;
    *count = batch->count;
    *progress = MAX(*progress, batch->progress);
    if (batch->error)
        g_propagate_error(error, g_error_copy(batch->error));
    return !batch->error;
}

void wave_read_ahead_free(wave_read_ahead_t *ahead)
{
    if (!ahead)
        return;
    wave_ring_stop(&ahead->ring);
    g_thread_join(ahead->thread);
    wave_ring_clear(&ahead->ring);
    for (size_t i = 0; i < WAVE_RING_SLOTS; i++) {
        g_free(ahead->batches[i].changes);
        g_clear_error(&ahead->batches[i].error);
    }
    g_free(ahead);
}
