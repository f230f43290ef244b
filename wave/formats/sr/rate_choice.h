/* The samples that a stream is written as. */
#ifndef WAVE_SR_RATE_H
#define WAVE_SR_RATE_H

#include "formats/common/annotations.h"
#include "stream/spool.h"

typedef struct {
    uint64_t samplerate_hz;
    wave_notes_t notes; /* its start is the time of sample 0 */
} sr_rate_t;

/* The lowest rate that has a sample at every edge. Where that would be absurd, it is one such as
 * an analyser has, and the resolution grows by a sample. */
sr_rate_t sr_choose_rate(wave_spool_t *spool, size_t unit_size);

#endif
