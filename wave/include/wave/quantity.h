/* The one place where times and rates are read from text, and written as text. */
#ifndef WAVE_QUANTITY_H
#define WAVE_QUANTITY_H

#include "wave/text.h"

/* Values as people type them. Each is false unless the whole text is such a value. */
bool wave_parse_count(const char *text, uint32_t *count);
bool wave_parse_number(const char *text, double *number);
bool wave_parse_time(const char *text, wave_time_t *time); /* "300us"; only 0 needs no unit */
bool wave_parse_rate(const char *text, uint64_t *rate_hz); /* "24MHz", "24M", "24000000" */

/* A rate in a header of sigrok's or DSView's: "24 MHz", "12.5MHz", "2 mHz", "1000". It lies
 * between 1 Hz and WAVE_MAX_RATE_HZ. */
bool wave_parse_samplerate(const char *text, uint64_t *samplerate_hz);
/* Writes a rate as sigrok does, with every digit: "12.5 MHz". */
char *wave_format_samplerate(uint64_t samplerate_hz);
/* A VCD's timescale, such as "10 ns", in femtoseconds. It lies between 1 fs and 1000 s. */
bool wave_parse_timescale(const char *text, uint64_t *tick_fs);
/* Writes a tick that is a power of ten, up to a second, as a VCD's timescale. */
char *wave_format_timescale(wave_time_t tick);

/* Whether a folded word from a table, such as "us" or "seconds", is a unit of time. If so, that
 * unit is 10^*power seconds. */
bool wave_time_unit(const char *word, int *power);
/* A number from a table as a time. One with no unit is in seconds. False for any other unit. */
bool wave_number_ps(const wave_number_t *number, double *ps);
/* A number from a table as a rate. Instruments spell the unit in many ways ("MHz", "GSa/s"), so
 * only its first letter counts. */
double wave_number_hz(const wave_number_t *number);

/* A date and time, kept in two parts since no one number holds it to the picosecond. */
typedef struct {
    int64_t seconds;
    wave_time_t fraction; /* has the sign of the whole */
} wave_timestamp_t;

/* Reads ISO 8601, such as 2022-06-24T18:51:08.852112100+00:00. `decimals` are those printed. */
bool wave_parse_timestamp(const char *cell, wave_timestamp_t *timestamp, int *decimals);

/* Returned by value, so that several fit in one printf: wave_show_time(t).text */
typedef struct {
    char text[32];
} wave_shown_t;

wave_shown_t wave_show_time(wave_time_t time); /* "312.5 ns", "1.25 ms" */
wave_shown_t wave_show_rate(double rate_hz);   /* "6.4 MHz" */
wave_shown_t wave_show_bytes(uint64_t bytes);  /* "1.2 MB" */
wave_shown_t wave_show_count(uint64_t count);  /* "1,248" */

#endif
