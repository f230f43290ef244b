/* Conversions between slots and time. The limits in clock.h keep them inside 64 bits. */
#ifndef LEDSIM_CLOCK_MATH_H
#define LEDSIM_CLOCK_MATH_H

#include "ledsim/clock.h"

typedef enum {
    LEDSIM_ROUND_DOWN,
    LEDSIM_ROUND_NEAREST, /* halves up */
    LEDSIM_ROUND_UP,
} ledsim_rounding_t;

/* Returns the length of a pulse of up to 255 slots. A fractional divider makes it vary by one
 * source cycle: round down for the shortest that it can be, and up for the longest. */
uint32_t ledsim_pulse_ps(const ledsim_clock_t *clock, uint32_t slots, ledsim_rounding_t dither);

/* Returns the slots in time_ns, after dividing that by an overclock of speed_permille / 1000. */
uint32_t ledsim_slots_in_ns(const ledsim_clock_t *clock, uint32_t time_ns, uint32_t speed_permille,
                            ledsim_rounding_t rounding);

/* Returns the fewest slots that last at least time_us. */
uint32_t ledsim_slots_in_us(const ledsim_clock_t *clock, uint32_t time_us);

uint64_t ledsim_duration_us(const ledsim_clock_t *clock, uint32_t slots,
                            ledsim_rounding_t rounding);

#endif
