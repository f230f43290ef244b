/* Writes a stream as a VCD file. */
#ifndef WAVE_VCD_WRITE_H
#define WAVE_VCD_WRITE_H

#include "stream/spool.h"

bool vcd_write(wave_spool_t *spool, FILE *stream, const char *path, GError **error);

#endif
