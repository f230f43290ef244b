/* JSON as every command writes it. */
#ifndef OUTPUT_JSON_OUT_H
#define OUTPUT_JSON_OUT_H

#include "wave/stream.h"

#include <jansson.h>

/* Bytes that are not UTF-8 become U+FFFD. */
json_t *json_text(const char *text);
json_t *json_text_or_null(const char *text);

/* Rounded to three decimals. */
json_t *json_rounded(double value);

json_t *json_ns(wave_time_t time);
json_t *json_count(uint64_t count);

/* To standard output, with a newline. Takes the reference. */
void json_print(json_t *value);

#endif
