/* Runs a format on a thread of its own, a few batches ahead, so that reading and using a long
 * capture take a core each. */
#ifndef WAVE_AHEAD_H
#define WAVE_AHEAD_H

#include "wave/builder.h"

typedef struct wave_ahead wave_ahead_t;

/* Adds to the builder as a format's read does, and says how far that has come. */
typedef bool (*wave_produce_t)(void *context, double *progress, GError **error);

/* The builder, and whatever `produce` uses, are the thread's until the end is read or it is freed.
 */
wave_ahead_t *wave_ahead_new(wave_builder_t *builder, wave_produce_t produce, void *context);
void wave_ahead_free(wave_ahead_t *ahead);

/* As wave_read. */
bool wave_ahead_read(wave_ahead_t *ahead, const wave_change_t **changes, size_t *count,
                     double *progress, GError **error);

#endif
