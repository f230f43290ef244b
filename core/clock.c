#include "clock_math.h"

static uint64_t divide(uint64_t dividend, uint64_t divisor, ledsim_rounding_t rounding)
{
    if (rounding == LEDSIM_ROUND_UP)
        dividend += divisor - 1;
    else if (rounding == LEDSIM_ROUND_NEAREST)
        dividend += divisor / 2;
    return dividend / divisor;
}

uint32_t ledsim_clock_hz(const ledsim_clock_t *clock)
{
    return (uint32_t)divide((uint64_t)clock->source_hz * clock->slots, clock->cycles,
                            LEDSIM_ROUND_NEAREST);
}

uint32_t ledsim_pulse_ps(const ledsim_clock_t *clock, uint32_t slots, ledsim_rounding_t dither)
{
    uint64_t cycles = divide((uint64_t)slots * clock->cycles, clock->slots, dither);
    return (uint32_t)divide(cycles * 1000000000000u, clock->source_hz, LEDSIM_ROUND_NEAREST);
}

uint32_t ledsim_slots_in_ns(const ledsim_clock_t *clock, uint32_t time_ns, uint32_t speed_permille,
                            ledsim_rounding_t rounding)
{
    return (uint32_t)divide((uint64_t)time_ns * clock->source_hz * clock->slots,
                            (uint64_t)clock->cycles * 1000000u * speed_permille, rounding);
}

uint32_t ledsim_slots_in_us(const ledsim_clock_t *clock, uint32_t time_us)
{
    /* A speed of 1 permille multiplies the time by 1000, with no risk of overflowing 32 bits. */
    return ledsim_slots_in_ns(clock, time_us, 1, LEDSIM_ROUND_UP);
}

uint64_t ledsim_duration_us(const ledsim_clock_t *clock, uint32_t slots, ledsim_rounding_t rounding)
{
    uint64_t cycles = divide((uint64_t)slots * clock->cycles, clock->slots, rounding);
    return divide(cycles * 1000u, clock->source_hz / 1000u, rounding);
}
