/* When memory serves others and not DMA: during the bus stall, and in the bursts of bus load. */
#ifndef ESPSIM_CONTENTION_H
#define ESPSIM_CONTENTION_H

#include "kernel/state.h"

typedef struct {
    bool busy;
    wave_time_t end; /* nothing changes before this; may be ESPSIM_NEVER */
} espsim_span_t;

/* What a memory gives while it is not busy. */
double espsim_usable_bytes_per_s(espsim_memory_t memory);

/* The share of the time for which others hold memory: under 1. */
double espsim_bus_load(void);

espsim_span_t espsim_memory_span(wave_time_t time);

/* Whether the stall is still to be placed, for want of a first bit to count from. */
bool espsim_stall_awaits_first_bit(void);
void espsim_place_stall(wave_time_t first_bit);
bool espsim_stall_overlaps(wave_time_t from, wave_time_t to);

/* The run's random number of that index. */
uint64_t espsim_random_at(uint64_t index);

#endif
