/* Writers, and filters that hand a changed stream on. A filter does not own its next sink. */
#ifndef WAVE_SINKS_H
#define WAVE_SINKS_H

#include "wave/stream.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Writes .vcd or .sr, by the path's ending; "-", a pipe or a device gets a VCD. The file appears
 * whole at the stream's end, or not at all, and the same stream always gives the same bytes. */
wave_sink_t *wave_writer_new(const char *path, GError **error);

/* Most of a writer's work comes at the stream's end. This tells how far that is, from 0 to 1. */
void wave_writer_on_progress(wave_sink_t *writer, void (*on_progress)(double fraction));

/* Gives the stream to both. */
wave_sink_t *wave_tee_new(wave_sink_t *first, wave_sink_t *second);

/* Records as an analyser at that rate would. */
wave_sink_t *wave_sampler_new(wave_sink_t *next, uint64_t samplerate_hz);

/* Moves each edge by up to `limit` either way, repeatably, and never past its neighbours. */
wave_sink_t *wave_jitter_new(wave_sink_t *next, wave_time_t limit, uint64_t seed);

/* Frees any sink. It may be NULL. */
void wave_sink_free(wave_sink_t *sink);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(wave_sink_t, wave_sink_free)

#ifdef __cplusplus
}
#endif

#endif
