/* The formats that are written. `path` is for messages. */
#ifndef WAVE_WRITERS_H
#define WAVE_WRITERS_H

#include "stream/spool.h"

bool wave_write_vcd(wave_spool_t *spool, FILE *stream, const char *path, GError **error);
bool wave_write_sr(wave_spool_t *spool, FILE *stream, const char *path, GError **error);

#endif
