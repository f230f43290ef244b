/* Turns the logic samples that libsigrok gives into an edge stream. */
#ifndef SIGROK_RECORDER_H
#define SIGROK_RECORDER_H

#include "sigrok/module/module.h"
#include "wave/stream.h"

typedef struct recorder recorder_t;

/* Samples past `sample_limit` are left out. The sink must outlast the recorder. */
recorder_t *recorder_new(wave_sink_t *sink, uint64_t sample_limit);
void recorder_free(recorder_t *recorder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(recorder_t, recorder_free)

sigrok_receiver_t *recorder_receiver(recorder_t *recorder);
uint64_t recorder_sample_count(const recorder_t *recorder);

/* Ends the stream. There must have been a sample. */
bool recorder_finish(recorder_t *recorder, GError **error);

#endif
