#include "soc/clock.h"

#include "hal/hal_utils.h"
#include "kernel/run_notes.h"

#define BILLION 1000000000

espsim_clock_t espsim_clock(uint32_t source_hz, uint32_t prescale, uint64_t cycles, uint32_t ticks)
{
    const espsim_config_t *config = espsim_config();
    uint32_t gcd = hal_utils_gcd(ticks, (uint32_t)(cycles % ticks));
    espsim_clock_t clock = {.cycles = cycles / gcd, .ticks = ticks / gcd};
    clock.phase = config->assumed.divider_phase % clock.ticks;
    clock.reciprocal = UINT64_MAX / clock.ticks + 1;

    uint64_t speed_ppb = (uint64_t)(BILLION + config->faults.clock_error_percent * 1e7 + 0.5);
    uint64_t nanohertz = source_hz * speed_ppb;
    espsim_uint128_t scaled_period = (espsim_uint128_t)WAVE_S * BILLION * prescale;
    clock.source_hz = (double)nanohertz / BILLION / prescale;
    clock.period_ps = (uint64_t)(scaled_period / nanohertz);
    /* Rounded up, so that a cycle which lies halfway between two picoseconds takes the later. */
    clock.period_fraction =
        (uint64_t)(((scaled_period % nanohertz << 64) + nanohertz - 1) / nanohertz);
    if (clock.ticks == 1 && scaled_period * clock.cycles % nanohertz == 0)
        clock.tick_ps = (wave_time_t)(scaled_period * clock.cycles / nanohertz);
    return clock;
}

uint64_t espsim_cycle_from_time(const espsim_clock_t *clock, wave_time_t time)
{
    uint64_t cycle = (uint64_t)((double)time * clock->source_hz * 1e-12);
    while (cycle > 0 && espsim_cycle_time(clock, cycle - 1) >= time)
        cycle--;
    while (espsim_cycle_time(clock, cycle) < time)
        cycle++;
    return cycle;
}

uint64_t espsim_tick_from_cycle(const espsim_clock_t *clock, uint64_t cycle)
{
    uint64_t scaled = cycle * clock->ticks;
    return scaled <= clock->phase ? 0 : (scaled - clock->phase + clock->cycles - 1) / clock->cycles;
}

uint64_t espsim_tick_from_time(const espsim_clock_t *clock, wave_time_t time)
{
    return espsim_tick_from_cycle(clock, espsim_cycle_from_time(clock, time));
}

double espsim_tick_hz(const espsim_clock_t *clock)
{
    return clock->source_hz * clock->ticks / (double)clock->cycles;
}

void espsim_check_clock(const char *source, uint32_t wanted_hz, uint32_t real_hz)
{
    if (wanted_hz > real_hz + 1 || real_hz > wanted_hz + 1)
        ESPSIM_NOTE(CLOCK, WARNING, source, real_hz,
                    "%s was asked for %.7g MHz, and its divider gives %.7g MHz", source,
                    wanted_hz / 1e6, real_hz / 1e6);
}
