/* Which of the clocks that a peripheral can make are worth simulating. */
#ifndef PLANNER_CLOCKS_H
#define PLANNER_CLOCKS_H

#include "encode/job.h"

/* A clock, and what the plan predicts for it. */
typedef struct {
    uint32_t request_hz;
    uint32_t clock_hz;
    bool lows_fit; /* low times and periods are inside their windows */
    bool has_tight_deadline;
    wave_time_t margin;
    uint32_t memory_cost; /* buffer bits for one LED bit on every lane */
    uint32_t transfers;   /* in a frame, on the bus that has most */
} candidate_t;

/* Lists a candidate_t for each distinct clock at which the job's high times fit. */
GArray *list_clocks(const job_t *job);

/* Orders of preference, for sorting candidates. The first two begin with those whose lows fit, and
 * weigh a tight deadline before memory. */
int prefer_balance(const void *left, const void *right); /* provable margin, then less memory */
int prefer_margin(const void *left, const void *right);
int prefer_less_memory(const void *left, const void *right);

#endif
