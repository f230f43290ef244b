/* A sink that compares a stream with a golden, edge for edge. Unlike diff it has no
 * tolerance: the same scenario must give the same picoseconds. */
#ifndef GOLDEN_MATCHER_H
#define GOLDEN_MATCHER_H

#include "wave/sinks.h"

typedef enum {
    MATCH_SAME,
    MATCH_DIFFERENT,
    MATCH_UNREADABLE,
    MATCH_UNSURE, /* only diff says this */
} match_t;

/* The sink never fails, whatever is at the path. */
wave_sink_t *matcher_new(const char *golden_path);

/* Call it after the stream has ended. *message says what differs, and belongs to the matcher. */
match_t matcher_result(const wave_sink_t *sink, const char **message);

#endif
