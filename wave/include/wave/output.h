/* A file that appears whole or not at all, even after a full disk or a signal. */
#ifndef WAVE_OUTPUT_H
#define WAVE_OUTPUT_H

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct wave_output wave_output_t;

/* Whether the path is "-" or /dev/stdout. The path may be NULL. */
bool wave_is_standard_output(const char *path);

wave_output_t *wave_output_open(const char *path, GError **error);

/* Write errors need no checking: the commit reports them. */
FILE *wave_output_stream(wave_output_t *output);

/* Puts the file in place. The output must still be freed. */
bool wave_output_commit(wave_output_t *output, GError **error);

/* Without a commit, whatever was at the path stays as it was. */
void wave_output_free(wave_output_t *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(wave_output_t, wave_output_free)

#endif
