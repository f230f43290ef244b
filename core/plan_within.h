/* Planning for a driver, which knows more than ledsim_plan() does of the memory that is at hand. */
#ifndef LEDSIM_PLAN_WITHIN_H
#define LEDSIM_PLAN_WITHIN_H

#include "ledsim/plan.h"

typedef struct {
    unsigned buffer_count;
    uint32_t max_buffer_bytes;
} ledsim_budget_t;

/* As ledsim_plan(), but fails with LEDSIM_ERR_NO_MEMORY if no clock that the options allow keeps a
 * buffer within the budget. */
ledsim_status_t ledsim_plan_within(const ledsim_port_t *port, const ledsim_plan_options_t *options,
                                   const ledsim_strip_t strips[LEDSIM_MAX_LANES],
                                   ledsim_budget_t budget, ledsim_plan_t *plan);

#endif
