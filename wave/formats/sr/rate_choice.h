/* Chooses the sample rate at which a stream is written to a .sr. */
#ifndef WAVE_SR_RATE_CHOICE_H
#define WAVE_SR_RATE_CHOICE_H

#include "formats/common/annotations.h"
#include "stream/spool.h"

typedef struct {
    uint64_t samplerate_hz;
    wave_annotations_t annotations; /* its start is the time of sample 0 */
} sr_rate_t;

/* Chooses the lowest rate that has a sample at every edge. Where that rate or the file would be too
 * large, it chooses 1 GHz or 100 MHz, and the resolution grows by one sample. */
sr_rate_t sr_choose_rate(wave_spool_t *spool, size_t unit_size);

#endif
