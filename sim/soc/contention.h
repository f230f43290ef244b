/* When memory is too busy to serve DMA: during the bus stall, and in each burst of bus load. */
#ifndef ESPSIM_CONTENTION_H
#define ESPSIM_CONTENTION_H

#include "kernel/state.h"

typedef struct {
    bool busy;
    wave_time_t end; /* nothing changes before this; may be ESPSIM_NEVER */
} espsim_memory_span_t;

/* The rate at which a memory feeds DMA while it is not busy. */
double espsim_usable_bytes_per_s(espsim_memory_t memory);

/* The share of the time for which other users hold memory. It is always under 1. */
double espsim_bus_load(void);

/* Whether memory is busy at that time, and until when. */
espsim_memory_span_t espsim_memory_span(wave_time_t time);

/* The stall is timed from the recording's first bit, so a model places it on sending that bit. */
bool espsim_stall_awaits_first_bit(void);
void espsim_place_stall(wave_time_t first_bit);
wave_time_t espsim_stall_start(void);
wave_time_t espsim_stall_end(void); /* 0 until it is placed */
bool espsim_stall_overlaps(wave_time_t from, wave_time_t to);

/* The random number at that index in the sequence that the run's seed gives. */
uint64_t espsim_random_at(uint64_t index);

#endif
