/* Numbers, times and rates as people type and read them. */
#ifndef CLI_QUANTITY_H
#define CLI_QUANTITY_H

#include "wave/stream.h"

/* Each is false unless the whole text is such a value. */
bool parse_count(const char *text, uint32_t *count);
bool parse_number(const char *text, double *number);
bool parse_time(const char *text, wave_time_t *time); /* "300us"; only 0 needs no unit */
bool parse_rate(const char *text, uint64_t *rate_hz); /* "24MHz", "24M", "24000000" */

/* Returned by value, so that several fit in one printf: format_time(t).text */
typedef struct {
    char text[32];
} quantity_text_t;

quantity_text_t format_time(wave_time_t time); /* "312.5 ns", "1.25 ms" */
quantity_text_t format_rate(double rate_hz);   /* "6.4 MHz" */
quantity_text_t format_bytes(uint64_t bytes);  /* "1.2 MB" */
quantity_text_t format_count(uint64_t count);  /* "1,248" */

#endif
