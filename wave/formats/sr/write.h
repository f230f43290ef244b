/* Writes a stream as a .sr file. */
#ifndef WAVE_SR_WRITE_H
#define WAVE_SR_WRITE_H

#include "stream/spool.h"

bool sr_write(wave_spool_t *spool, FILE *stream, const char *path, GError **error);

#endif
