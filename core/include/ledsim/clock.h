/* A slot clock, as a divider really makes it. */
#ifndef LEDSIM_CLOCK_H
#define LEDSIM_CLOCK_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LEDSIM_MIN_CLOCK_HZ 100000u

/* `slots` slots last exactly `cycles` cycles of the source. Where that is no whole number of
 * cycles a slot, the divider dithers, and a pulse is the cycle count below or above. */
typedef struct {
    uint32_t source_hz; /* up to 500 MHz */
    uint32_t cycles;
    uint32_t slots; /* 1 to 255 */
} ledsim_clock_t;

/* The mean rate, to the nearest hertz. */
uint32_t ledsim_clock_hz(const ledsim_clock_t *clock);

#ifdef __cplusplus
}
#endif
#endif
