#include "stream/timebase.h"

#include <math.h>

#define MILLION UINT64_C(1000000)

typedef struct {
    uint64_t whole, rest;
} quotient_t;

/* sample * 10^12 / rate, by long division in steps of 10^6. */
static quotient_t sample_ps(uint64_t sample, uint64_t samplerate_hz)
{
    /* Until it overflows, which at 24 MHz takes hours, one step is enough. */
    uint64_t rest = 0;
    if (!__builtin_mul_overflow(sample, (uint64_t)WAVE_S % samplerate_hz, &rest))
        return (quotient_t){sample * ((uint64_t)WAVE_S / samplerate_hz) + rest / samplerate_hz,
                            rest % samplerate_hz};
    quotient_t ps = {sample / samplerate_hz, sample % samplerate_hz};
    for (int step = 0; step < 2; step++)
        ps = (quotient_t){ps.whole * MILLION + ps.rest * MILLION / samplerate_hz,
                          ps.rest * MILLION % samplerate_hz};
    return ps;
}

bool wave_sample_time(uint64_t sample, uint64_t samplerate_hz, wave_time_t *time)
{
    if (sample / samplerate_hz > WAVE_MAX_TIME / WAVE_S)
        return false;
    quotient_t ps = sample_ps(sample, samplerate_hz);
    *time = (wave_time_t)(ps.whole + (2 * ps.rest >= samplerate_hz));
    return *time <= WAVE_MAX_TIME;
}

wave_time_t wave_period(uint64_t samplerate_hz)
{
    return (wave_time_t)(((uint64_t)WAVE_S + samplerate_hz / 2) / samplerate_hz);
}

/* time * rate / 10^12, multiplied in parts so that nothing overflows. */
static quotient_t time_samples(wave_time_t time, uint64_t samplerate_hz)
{
    uint64_t ps = (uint64_t)(time % WAVE_S);
    uint64_t low = ps % MILLION * samplerate_hz;
    uint64_t high = ps / MILLION * samplerate_hz + low / MILLION;
    return (quotient_t){(uint64_t)(time / WAVE_S) * samplerate_hz + high / MILLION,
                        high % MILLION * MILLION + low % MILLION};
}

uint64_t wave_nearest_sample(wave_time_t time, uint64_t samplerate_hz)
{
    quotient_t samples = time_samples(time, samplerate_hz);
    return samples.whole + (2 * samples.rest >= WAVE_S);
}

uint64_t wave_next_sample(wave_time_t time, uint64_t samplerate_hz)
{
    /* Sample times are rounded, so one that is up to half a picosecond before the time counts as at
     * it. */
    quotient_t samples = time_samples(time, samplerate_hz);
    return samples.whole + (2 * samples.rest > samplerate_hz);
}

bool wave_time_from_seconds(double seconds, wave_time_t *time)
{
    static const wave_time_t max_seconds = WAVE_MAX_TIME / WAVE_S;
    if (!(fabs(seconds) <= (double)max_seconds))
        return false;
    wave_time_t whole = (wave_time_t)seconds;
    *time = whole * WAVE_S + llround((seconds - (double)whole) * (double)WAVE_S);
    return true;
}

wave_time_t wave_gcd(wave_time_t a, wave_time_t b)
{
    while (a != 0) {
        wave_time_t rest = b % a;
        b = a;
        a = rest;
    }
    return b;
}

wave_multiples_t wave_multiples_of(wave_time_t divisor)
{
    if (divisor == 0)
        return (wave_multiples_t){.inverse = 1};
    unsigned shift = (unsigned)__builtin_ctzll((uint64_t)divisor);
    uint64_t odd = (uint64_t)divisor >> shift;
    /* Each step of Newton's method doubles the number of right bits. */
    uint64_t inverse = odd;
    while (odd * inverse != 1)
        inverse *= 2 - odd * inverse;
    return (wave_multiples_t){inverse, UINT64_MAX / (uint64_t)divisor, shift};
}

/* rest / rate as a fixed-point fraction. It is rounded up, so that a time exactly half way between
 * two picoseconds still rounds up. */
static uint64_t binary_fraction(uint64_t rest, uint64_t samplerate_hz)
{
    enum {
        STEPS = 3,
        STEP_BITS = WAVE_CLOCK_FRACTION_BITS / STEPS
    };
    uint64_t fraction = 0;
    for (int step = 0; step < STEPS && (rest | fraction) != 0; step++) {
        fraction = fraction << STEP_BITS | (rest << STEP_BITS) / samplerate_hz;
        rest = (rest << STEP_BITS) % samplerate_hz;
    }
    return fraction + (rest != 0);
}

wave_clock_t wave_clock_at(uint64_t sample, uint64_t samplerate_hz)
{
    const uint64_t half = UINT64_C(1) << (WAVE_CLOCK_FRACTION_BITS - 1);
    quotient_t base = sample_ps(sample, samplerate_hz);
    return (wave_clock_t){
        .base = (wave_time_t)base.whole,
        .step = (wave_time_t)((uint64_t)WAVE_S / samplerate_hz),
        .base_fraction = binary_fraction(base.rest, samplerate_hz) + half,
        .step_fraction = binary_fraction((uint64_t)WAVE_S % samplerate_hz, samplerate_hz),
    };
}
