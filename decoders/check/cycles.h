/* Keeps a bounded sample of a channel's cycles, from which its shape is found.
 *
 * A strip may be black for seconds before it shows a colour, and only a change of width tells which
 * edges keep the beat. So the sample leaves out the rest of any long run of like pulses. */
#ifndef CYCLES_H
#define CYCLES_H

#include "ws/evidence.h"

typedef struct {
    wave_time_t resolution;
    GArray *sample;                  /* of ws_cycle_t; NULL while it is empty */
    wave_time_t lead_in[2], tail[2]; /* the levels that the capture's ends cut: low, then high */
    wave_time_t last_edge;
    wave_time_t high; /* of the cycle in hand; 0 until a whole one has ended */
    bool has_edge;
    uint64_t seen;
    ws_cycle_t run; /* the first of the latest run of like cycles */
    uint64_t run_length;
} cycles_t;

void ws_cycles_edge(cycles_t *cycles, wave_time_t time, bool rises);

/* Takes edges that follow one another. `shortest` and `longest` bound every high so far. */
void ws_cycles_edges(cycles_t *cycles, wave_time_t base, const int32_t *edges, size_t count,
                     bool first_rises, wave_time_t shortest, wave_time_t longest);

void ws_cycles_end(cycles_t *cycles, wave_time_t end, bool is_high);
void ws_cycles_clear(cycles_t *cycles);

/* The result points into the sample. shape.c defines this. */
ws_shape_t ws_shape_of(const cycles_t *cycles);

#endif
