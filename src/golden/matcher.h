/* A sink that compares a simulated stream with a golden, edge for edge. Unlike diff it forgives
 * nothing for resolution: the same scenario must give the same picoseconds. */
#ifndef GOLDEN_MATCHER_H
#define GOLDEN_MATCHER_H

#include "wave/sinks.h"

typedef enum {
    MATCH_SAME,
    MATCH_DIFFERENT,
    MATCH_UNREADABLE
} match_t;

/* The sink never fails, whatever is at the path. */
wave_sink_t *matcher_new(const char *golden_path);

/* Once the stream has ended. *words, the matcher's to free, says what differs or what is wrong. */
match_t matcher_result(const wave_sink_t *sink, const char **words);

#endif
