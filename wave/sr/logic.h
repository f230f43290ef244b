/* The logic samples of a .sr, as changes. */
#ifndef WAVE_SR_LOGIC_H
#define WAVE_SR_LOGIC_H

#include "wave/builder.h"
#include "zip/archive.h"

#define SR_MAX_UNIT_SIZE 128u

typedef struct {
    GArray *members; /* of wave_member_t; they hold a whole number of samples */
    size_t unit_size;
    GArray *probes; /* guint64: each channel's bit in a sample, from 1, rising */
    uint64_t samplerate_hz;
    wave_time_t start;
} sr_layout_t;

typedef struct sr_logic sr_logic_t;

/* The layout must outlast it. */
sr_logic_t *sr_logic_new(wave_archive_t *archive, const sr_layout_t *layout);
void sr_logic_free(sr_logic_t *logic);

/* As a format's read. Nothing else may add to this builder. */
bool sr_logic_read(sr_logic_t *logic, wave_builder_t *builder, GError **error);

uint64_t sr_logic_samples_read(const sr_logic_t *logic);

#endif
