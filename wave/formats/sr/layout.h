/* Where a .sr keeps its samples. */
#ifndef WAVE_SR_LAYOUT_H
#define WAVE_SR_LAYOUT_H

#include "io/zip/archive.h"

#define SR_MAX_UNIT_SIZE 128u

typedef struct {
    uint64_t samplerate_hz;
    wave_time_t start;

    /* The rest describes the logic samples. */
    GArray *members;
    uint64_t sample_count;
    size_t unit_size;
    GArray *probes; /* guint64: each channel's bit in a sample, from 1, rising */
} sr_layout_t;

/* The members with that name, which hold a whole number of samples and at least one; or NULL. */
GArray *sr_find_samples(wave_archive_t *archive, const char *name, size_t unit_size,
                        uint64_t *count, GError **error);

/* Whether `count` samples end within WAVE_MAX_TIME. */
bool sr_ends_in_range(const sr_layout_t *layout, uint64_t count);

#endif
