/* Numbers, times and rates as people type and read them. */
#ifndef WAVE_QUANTITY_H
#define WAVE_QUANTITY_H

#include "wave/stream.h"

/* Each is false unless the whole text is such a value. */
bool wave_parse_count(const char *text, uint32_t *count);
bool wave_parse_number(const char *text, double *number);
bool wave_parse_time(const char *text, wave_time_t *time); /* "300us"; only 0 needs no unit */
bool wave_parse_rate(const char *text, uint64_t *rate_hz); /* "24MHz", "24M", "24000000" */

/* Returned by value, so that several fit in one printf: wave_show_time(t).text */
typedef struct {
    char text[32];
} wave_shown_t;

wave_shown_t wave_show_time(wave_time_t time); /* "312.5 ns", "1.25 ms" */
wave_shown_t wave_show_rate(double rate_hz);   /* "6.4 MHz" */
wave_shown_t wave_show_bytes(uint64_t bytes);  /* "1.2 MB" */
wave_shown_t wave_show_count(uint64_t count);  /* "1,248" */

#endif
