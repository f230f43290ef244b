/* A slot clock, as a divider really makes it. */
#ifndef LEDSIM_CLOCK_H
#define LEDSIM_CLOCK_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LEDSIM_MIN_CLOCK_HZ 100000u

/* A slot is one tick of the peripheral's clock, and the unit of every pulse. `slots` slots last
 * exactly `cycles` cycles of the source. If a slot is not a whole number of cycles, the divider
 * dithers: it mixes shorter and longer slots, so a pulse's length in cycles is rounded down or up.
 */
typedef struct {
    uint32_t source_hz; /* up to 500 MHz */
    uint32_t cycles;
    uint32_t slots; /* 1 to 255 */
} ledsim_clock_t;

/* Returns the mean rate, to the nearest hertz. */
uint32_t ledsim_clock_hz(const ledsim_clock_t *clock);

#ifdef __cplusplus
}
#endif
#endif
