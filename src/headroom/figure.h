/* The search for one fault's figure. */
#ifndef HEADROOM_FIGURE_H
#define HEADROOM_FIGURE_H

#include "faults.h"

typedef struct {
    const fault_t *fault;
    ladder_limit_t limit;
    headroom_trial_t failing; /* the trial of `limit.fails`, where there is one */
    char *cause;              /* of that failure, or NULL */
    int64_t mid_frame;   /* what a fault with a start survives inside a frame, or 0 if any amount */
    GPtrArray *rests_on; /* of char: assumptions, as NAME=VALUE */
} figure_t;

/* The baseline must pass. `quiet` is its trial. */
void figure_find(figure_t *figure, const fault_t *fault, const baseline_t *baseline,
                 const headroom_trial_t *quiet);
void figure_clear(figure_t *figure);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(figure_t, figure_clear)

#endif
