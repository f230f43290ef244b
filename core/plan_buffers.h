/* Planning for a driver, which knows how many buffers it will ask for. */
#ifndef LEDSIM_PLAN_BUFFERS_H
#define LEDSIM_PLAN_BUFFERS_H

#include "ledsim/plan.h"

/* As ledsim_plan(), which takes the count to be 2. */
ledsim_status_t ledsim_plan_buffers(const ledsim_port_t *port, const ledsim_plan_options_t *options,
                                    const ledsim_strip_t strips[LEDSIM_MAX_LANES],
                                    unsigned buffer_count, ledsim_plan_t *plan);

#endif
