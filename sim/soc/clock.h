/* A source clock and its divider. Both run free from the chip's start: source cycle c is at the
 * picosecond nearest to c periods, and tick k is at cycle floor((k * cycles + phase) / ticks). */
#ifndef ESPSIM_CLOCK_H
#define ESPSIM_CLOCK_H

#include "kernel/state.h"

__extension__ typedef unsigned __int128 espsim_uint128_t;

typedef struct {
    double source_hz;
    uint64_t period_ps;
    uint64_t period_fraction; /* the period's fraction of a picosecond, in units of 2^-64 */
    uint64_t cycles;          /* the divider is cycles / ticks */
    uint32_t ticks;
    uint32_t phase;
    uint64_t reciprocal; /* 2^64 / ticks, so that no edge needs a division */
    wave_time_t tick_ps; /* a tick's length, if that is always the same whole picoseconds; else 0 */
} espsim_clock_t;

/* Makes a clock that divides source_hz / prescale by cycles / ticks. The run's clock error is
 * applied to the source. */
espsim_clock_t espsim_clock(uint32_t source_hz, uint32_t prescale, uint64_t cycles, uint32_t ticks);

static inline wave_time_t espsim_cycle_time(const espsim_clock_t *clock, uint64_t cycle)
{
    espsim_uint128_t fraction =
        (espsim_uint128_t)cycle * clock->period_fraction + (UINT64_C(1) << 63);
    return (wave_time_t)(cycle * clock->period_ps + (uint64_t)(fraction >> 64));
}

static inline uint64_t espsim_tick_cycle(const espsim_clock_t *clock, uint64_t tick)
{
    uint64_t scaled = tick * clock->cycles + clock->phase;
    return clock->ticks == 1 ? scaled
                             : (uint64_t)((espsim_uint128_t)scaled * clock->reciprocal >> 64);
}

static inline wave_time_t espsim_tick_time(const espsim_clock_t *clock, uint64_t tick)
{
    return espsim_cycle_time(clock, espsim_tick_cycle(clock, tick));
}

/* Each returns the first cycle or tick that is at or after the given one. */
uint64_t espsim_cycle_from_time(const espsim_clock_t *clock, wave_time_t time);
uint64_t espsim_tick_from_cycle(const espsim_clock_t *clock, uint64_t cycle);
uint64_t espsim_tick_from_time(const espsim_clock_t *clock, wave_time_t time);

double espsim_tick_hz(const espsim_clock_t *clock);

/* Notes a clock that the divider could not make exactly. */
void espsim_check_clock(const char *source, uint32_t wanted_hz, uint32_t real_hz);

#endif
