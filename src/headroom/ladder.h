/* Finds the least amount of a fault that breaks a design.
 *
 * More of a fault is not always worse. An interrupt that is late by one lap of a ring buffer may
 * find it just as it expects, and bursts of load fall elsewhere at every level. Bisection could
 * land beyond the first failure, and so promise too much. The search therefore climbs a ladder of
 * round amounts, each at most 5% over the last, and stops at the first that fails. */
#ifndef HEADROOM_LADDER_H
#define HEADROOM_LADDER_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int64_t max;
    /* Near 0, steps of 5% would be too many, so none is shorter than this. Where the design breaks
     * that low, the last step is climbed again in tenths. A power of ten. */
    int64_t least_step;
    int64_t longest_step; /* or 0 for no limit */
    bool is_monotonic;    /* whatever an amount breaks, more breaks too, so rungs may be skipped */
} ladder_t;

typedef struct {
    int64_t survived; /* 0 if the least amount fails */
    int64_t fails;    /* within 5% of that, or 1 more; 0 if nothing up to `max` fails */
} ladder_limit_t;

typedef bool ladder_test_t(void *context, int64_t amount);

ladder_limit_t ladder_climb(const ladder_t *ladder, ladder_test_t *survives, void *context);

#endif
