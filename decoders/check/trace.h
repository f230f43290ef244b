/* A lane's latest edges, from which excerpts are cut. */
#ifndef TRACE_H
#define TRACE_H

#include "ws/results.h"

typedef struct trace trace_t;

trace_t *ws_trace_new(void);

/* Frees the excerpts too. Takes NULL. */
void ws_trace_free(trace_t *trace);

void ws_trace_edge(trace_t *trace, wave_time_t time, bool to_high);

/* Lends the trace a run of edges, which count from `base`. It copies only those that an excerpt
 * needs, and the last few once the loan ends. */
void ws_trace_lend(trace_t *trace, wave_time_t base, const int32_t *edges, size_t count);
void ws_trace_end_loan(trace_t *trace);

/* The edges around a recent time; those still to come are added as they arrive. `reused` is an
 * excerpt of this trace that is no longer wanted, or NULL. */
ws_excerpt_t *ws_trace_excerpt(trace_t *trace, ws_excerpt_t *reused, wave_time_t time);

#endif
