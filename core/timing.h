/* Chooses one strip's slot counts for a given clock. docs/timing.md gives the rules. */
#ifndef LEDSIM_TIMING_H
#define LEDSIM_TIMING_H

#include "ledsim/clock.h"
#include "ledsim/status.h"
#include "ledsim/strip.h"

typedef struct {
    uint32_t zero; /* slots that a 0 is high */
    uint32_t one;  /* slots that a 1 is high */
    uint32_t bit;  /* slots in a whole bit */
} ledsim_slots_t;

typedef struct {
    uint32_t min;
    uint32_t max;
} ledsim_range_t;

typedef struct {
    ledsim_clock_t clock;
    ledsim_range_t bit_slots; /* the bit lengths that the encoder and the options allow */
    uint32_t speed_permille;  /* the overclock; 1000 is none */
} ledsim_timing_rules_t;

ledsim_status_t ledsim_choose_slots(const ledsim_strip_t *strip, const ledsim_timing_rules_t *rules,
                                    ledsim_slots_t *slots);

/* Returns the least distance from either high time to a limit of its window. It is negative if a
 * high time is outside. */
int32_t ledsim_high_margin_ps(const ledsim_chipset_t *chipset, const ledsim_clock_t *clock,
                              const ledsim_slots_t *slots);

/* Whether both low times and the period are inside their windows. */
bool ledsim_lows_fit(const ledsim_chipset_t *chipset, const ledsim_clock_t *clock,
                     const ledsim_slots_t *slots);

#endif
