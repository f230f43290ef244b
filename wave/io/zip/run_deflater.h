/* Deflates logic samples in a time that follows their changes, and not their bytes. */
#ifndef WAVE_ZIP_RUN_DEFLATER_H
#define WAVE_ZIP_RUN_DEFLATER_H

#include "wave/source.h"

/* So many bytes after the content must be readable. */
#define WAVE_RUNS_SLACK 32u

/* A wider sample mostly repeats parts of others, which only a general deflater finds. */
#define WAVE_RUNS_MAX_UNIT_SIZE 4u

/* Samples as runs, in each of which one sample repeats. */
typedef struct {
    wave_bytes_t content;
    size_t unit_size;
    const uint32_t *starts; /* in bytes: 0, the start of each later run, and the content's size */
    size_t count;
} wave_runs_t;

typedef struct wave_run_deflater wave_run_deflater_t;

wave_run_deflater_t *wave_run_deflater_new(void);
void wave_run_deflater_free(wave_run_deflater_t *deflater);

/* Replaces what `packed` holds with a whole DEFLATE stream. */
void wave_deflate_runs(wave_run_deflater_t *deflater, const wave_runs_t *runs, GByteArray *packed);

#endif
