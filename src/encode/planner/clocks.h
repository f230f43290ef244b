/* Which of the clocks that a peripheral can make are worth simulating. */
#ifndef PLANNER_CLOCKS_H
#define PLANNER_CLOCKS_H

#include "encode/job.h"

typedef struct {
    uint32_t request_hz;
    uint32_t clock_hz;
    bool lows_fit; /* low times and periods are inside their windows */
    wave_time_t margin;
    uint32_t memory_cost; /* buffer bits for one LED bit on every lane */
} clock_option_t;

/* Each distinct clock at which the job's high times fit. */
GArray *list_clocks(const job_t *job);

/* Orders of preference, for sorting. Both of the first two put fitting low times first. */
int prefer_balance(const void *left, const void *right); /* provable margin, then less memory */
int prefer_margin(const void *left, const void *right);
int prefer_less_memory(const void *left, const void *right);

#endif
