/* Turns "at this time, this channel has this level" into batches of changes.
 *
 * The first time given is the stream's start, and the levels set by then are its starting levels.
 * A channel is unknown until it is set. Of several levels at one time, the last counts. */
#ifndef WAVE_BUILDER_H
#define WAVE_BUILDER_H

#include "wave/stream.h"

typedef struct wave_builder wave_builder_t;

typedef enum {
    WAVE_LOW,
    WAVE_HIGH,
    WAVE_UNKNOWN,
} wave_level_t;

/* Moves on to `time`, which lies within WAVE_MAX_TIME of zero. False if that is a step back. */
bool wave_builder_advance(wave_builder_t *builder, wave_time_t time);

void wave_builder_set(wave_builder_t *builder, size_t channel, wave_level_t level);

/* Sets all the channels of a group. Bits past the last channel are ignored. */
void wave_builder_set_group(wave_builder_t *builder, size_t group, uint32_t levels);

/* Whether the batch is worth handing on. More may be added: it grows. */
bool wave_builder_is_full(const wave_builder_t *builder);

/* Ends the stream at the latest time given. */
void wave_builder_finish(wave_builder_t *builder);

#endif
