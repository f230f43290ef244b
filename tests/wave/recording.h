/* A stream held in memory, an edge of one channel at a time. As a sink it checks the stream's
 * rules. */
#ifndef RECORDING_H
#define RECORDING_H

#include "wave/stream.h"

typedef struct {
    wave_sink_t sink;
    wave_info_t info;
    GArray *channels; /* of wave_channel_t */
    GStringChunk *names;
    GArray *edges; /* of wave_change_t, each with one bit */
    wave_time_t end;
} recording_t;

recording_t *recording_new(void);
void recording_free(recording_t *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(recording_t, recording_free)

/* An exact stream from time 0, whose edges lie on multiples of `step`. */
recording_t *recording_random(uint64_t *seed, size_t channel_count, size_t change_count,
                              wave_time_t step);

recording_t *recording_read(const char *path);

/* In batches of that size. With an even size, edges that can share a change do. */
void recording_play(const recording_t *recording, wave_sink_t *sink, size_t batch_size);

/* The times of one channel's edges. */
GArray *recording_times(const recording_t *recording, size_t channel);

/* The channels, the resolution, the start and every edge; not the end or the rate. */
void assert_same_stream(const recording_t *a, const recording_t *b);

#endif
