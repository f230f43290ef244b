/* Keeps a stream in a scratch file, to be played as often as it is needed. */
#ifndef WAVE_TAPE_H
#define WAVE_TAPE_H

#include "wave/stream.h"

/* A sink for one stream, whose channels must outlast it. */
wave_sink_t *wave_tape_new(void);

/* These two are for a tape whose stream has ended. */
const wave_info_t *wave_tape_info(const wave_sink_t *tape);
bool wave_tape_play(wave_sink_t *tape, wave_sink_t *sink, GError **error);

#endif
