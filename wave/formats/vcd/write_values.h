/* The part of a VCD that follows its header. */
#ifndef WAVE_VCD_WRITE_VALUES_H
#define WAVE_VCD_WRITE_VALUES_H

#include "stream/spool.h"

/* Enough characters for WAVE_MAX_CHANNELS. */
#define VCD_MAX_WRITTEN_IDENTIFIER 3

/* Returns the end of what it put. */
char *vcd_put_identifier(char *text, size_t channel);

void vcd_write_values(wave_spool_t *spool, wave_time_t tick, FILE *stream);

#endif
