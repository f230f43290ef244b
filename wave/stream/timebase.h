/* Between samples and times, exactly, and without integers wider than 64 bits. */
#ifndef WAVE_TIMEBASE_H
#define WAVE_TIMEBASE_H

#include "wave/format.h"

/* One sample, to the nearest ps. */
wave_time_t wave_period(uint64_t samplerate_hz);

/* The time is from 0 to twice WAVE_MAX_TIME. */
uint64_t wave_nearest_sample(wave_time_t time, uint64_t samplerate_hz);
/* The first sample that is taken at or after the time. */
uint64_t wave_next_sample(wave_time_t time, uint64_t samplerate_hz);

/* False for what is not a number, or lies past WAVE_MAX_TIME. */
bool wave_seconds_time(double seconds, wave_time_t *time);

/* Takes numbers that are not negative. */
wave_time_t wave_gcd(wave_time_t a, wave_time_t b);

/* Gives what wave_sample_time would for a run of samples, with no division for each. */
#define WAVE_CLOCK_SPAN 4096u
#define WAVE_CLOCK_FRACTION_BITS 51
typedef struct {
    wave_time_t base, step;
    uint64_t base_fraction, step_fraction;
} wave_clock_t;

/* The run's last sample lies within WAVE_MAX_TIME. */
wave_clock_t wave_clock_at(uint64_t sample, uint64_t samplerate_hz);

/* `offset` is under WAVE_CLOCK_SPAN. */
static inline wave_time_t wave_clock_time(const wave_clock_t *clock, uint32_t offset)
{
    uint64_t fraction = clock->base_fraction + offset * clock->step_fraction;
    return clock->base + offset * clock->step + (wave_time_t)(fraction >> WAVE_CLOCK_FRACTION_BITS);
}

#endif
