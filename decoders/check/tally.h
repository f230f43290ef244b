/* Collapses the instances of one kind of finding on one lane. */
#ifndef TALLY_H
#define TALLY_H

#include "trace.h"

typedef struct {
    uint64_t count;
    int64_t min, max;
    double sum;
} steps_t;

typedef struct {
    ws_finding_t finding;
    int64_t worst_excess;
    uint64_t first_index, last_index; /* of the bit, in its frame */
    uint64_t last_frame;
    wave_time_t last_time;
    steps_t bits_in_frame, time_in_frame, time;
    bool places_differ, bits_differ, bits_of_byte_differ;
} tally_t;

/* `index` is the bit's in its frame. The instance with the greatest `excess` is the worst. With a
 * trace, the first and the worst get excerpts. */
void ws_tally_add(tally_t *tally, const ws_instance_t *instance, uint64_t index, int64_t excess,
                  trace_t *trace);

/* Instances have come so close together that no spacing will be reported. */
bool ws_tally_is_dense(const tally_t *tally);

/* Adds, to a dense tally, instances in one frame that are no worse than its worst. */
void ws_tally_add_many(tally_t *tally, uint64_t frame, uint64_t count);

ws_finding_t ws_tally_finding(const tally_t *tally);

#endif
