/* Runs a format on a thread of its own, a few batches ahead, so that reading and using a long
 * capture take a core each. */
#ifndef WAVE_READ_AHEAD_H
#define WAVE_READ_AHEAD_H

#include "wave/builder.h"

typedef struct wave_ahead wave_read_ahead_t;

/* Adds to the builder as a format's read does, and says how far that has come. */
typedef bool (*wave_produce_t)(void *context, double *progress, GError **error);

/* The thread owns the builder, and whatever `produce` uses, until the stream's end has been read or
 * this is freed. */
wave_read_ahead_t *wave_read_ahead_new(wave_builder_t *builder, wave_produce_t produce,
                                       void *context);
void wave_read_ahead_free(wave_read_ahead_t *ahead);

/* Gives the next batch, as wave_read does. */
bool wave_read_ahead_next(wave_read_ahead_t *ahead, const wave_change_t **changes, size_t *count,
                          double *progress, GError **error);

#endif
