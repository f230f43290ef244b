/* When a lane's frames began and what its first ones held, in bounded memory, so that lanes can be
 * compared with one another. */
#ifndef HISTORY_H
#define HISTORY_H

#include "wave/stream.h"

#define HISTORY_FIRST_FRAMES 4
#define HISTORY_LAST_FRAMES 3

typedef struct {
    wave_time_t start, end;
    uint64_t bits;
    uint64_t last_bits; /* the last one lowest */
    bool is_cut;
} past_frame_t;

typedef struct {
    uint64_t frames;
    past_frame_t first[HISTORY_FIRST_FRAMES];
    wave_time_t last_starts[HISTORY_LAST_FRAMES]; /* a ring */
    GArray *starts;                               /* of every frame in `stride`; may be NULL */
    uint64_t stride;
} history_t;

void ws_history_add(history_t *history, const past_frame_t *frame);
void ws_history_clear(history_t *history);

/* Whether about so many frames had begun by that time, give or take one. */
bool ws_history_had_sent(const history_t *history, uint64_t frames, wave_time_t time);

/* Whether HISTORY_LAST_FRAMES frames or more began after that time. */
bool ws_history_goes_on(const history_t *history, wave_time_t time);

#endif
