/* Converts between sample numbers and times exactly, with no integer wider than 64 bits. */
#ifndef WAVE_TIMEBASE_H
#define WAVE_TIMEBASE_H

#include "wave/format.h"

/* The sample period, to the nearest picosecond. */
wave_time_t wave_period(uint64_t samplerate_hz);

/* The sample nearest to a time, which is from 0 to twice WAVE_MAX_TIME. */
uint64_t wave_nearest_sample(wave_time_t time, uint64_t samplerate_hz);
/* The first sample that is taken at or after the time. */
uint64_t wave_next_sample(wave_time_t time, uint64_t samplerate_hz);

/* Converts seconds to a time. False for NaN, and past WAVE_MAX_TIME. */
bool wave_time_from_seconds(double seconds, wave_time_t *time);

/* The greatest common divisor of two numbers that are not negative. */
wave_time_t wave_gcd(wave_time_t a, wave_time_t b);

/* Tests for multiples of one number with no division, by Granlund and Montgomery's method:
 * multiplying by the inverse of an odd number, modulo 2^64, maps just its multiples to the lowest
 * values. A rotation then moves any low bits that a power of two should have cleared to the top. */
typedef struct {
    uint64_t inverse, largest;
    unsigned shift;
} wave_multiples_t;

/* The only multiple of 0 is 0. */
wave_multiples_t wave_multiples_of(wave_time_t divisor);

static inline bool wave_is_multiple(const wave_multiples_t *multiples, wave_time_t time)
{
    uint64_t product = (uint64_t)time * multiples->inverse;
    return (product >> multiples->shift | product << (-multiples->shift & 63)) <=
           multiples->largest;
}

/* A fixed-point clock. It gives the same times as wave_sample_time for a run of up to
 * WAVE_CLOCK_SPAN samples, with no division per sample. */
#define WAVE_CLOCK_SPAN 4096u
#define WAVE_CLOCK_FRACTION_BITS 51
typedef struct {
    wave_time_t base, step;
    uint64_t base_fraction, step_fraction;
} wave_clock_t;

/* A clock for the run that starts at `sample`. The run must end within WAVE_MAX_TIME. */
wave_clock_t wave_clock_at(uint64_t sample, uint64_t samplerate_hz);

/* The time of a sample in the run. `offset` is less than WAVE_CLOCK_SPAN. */
static inline wave_time_t wave_clock_time(const wave_clock_t *clock, uint32_t offset)
{
    uint64_t fraction = clock->base_fraction + offset * clock->step_fraction;
    return clock->base + offset * clock->step + (wave_time_t)(fraction >> WAVE_CLOCK_FRACTION_BITS);
}

#endif
