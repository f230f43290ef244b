/* Finds how much of each fault a design survives. The design is anything that can be run again with
 * other faults: ledsim's own driver in this process, or a user's program in a child. */
#ifndef HEADROOM_HEADROOM_H
#define HEADROOM_HEADROOM_H

#include "trial.h"

/* Runs the design some hundreds of times, and adds the figures to the report of its usual run. The
 * verdict does not change. Fails only if the design cannot be run without faults. */
bool headroom_add(report_t *report, const headroom_design_t *design, GError **error);

#endif
