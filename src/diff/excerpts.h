/* The edges round each difference, for drawing. */
#ifndef DIFF_EXCERPTS_H
#define DIFF_EXCERPTS_H

#include "input/input.h"
#include "ws/diff.h"

#define EXCERPT_POINTS 48u

/* A piece of one channel. Its points are edges, but for the capture's own start and end. */
typedef struct {
    unsigned count; /* 0 where the capture has no such channel */
    wave_time_t points[EXCERPT_POINTS];
    bool starts_high; /* after the first point */
    bool has_start, has_end;
    unsigned marked; /* the stretch from this point to the next is the one that differs */
} excerpt_t;

typedef struct {
    const ws_lane_diff_t *lane;
    const ws_difference_t *difference;
    excerpt_t *excerpts; /* two, to be filled in */
} excerpt_request_t;

/* Reads each capture once more, as far as the last of the differences. */
bool read_excerpts(input_t *const inputs[2], const excerpt_request_t *requests, size_t count,
                   GError **error);

#endif
