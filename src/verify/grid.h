/* Finds the grid on which a capture's edges lie, as those that an analyser sampled do. */
#ifndef VERIFY_GRID_H
#define VERIFY_GRID_H

#include "input/input.h"

/* Reads the whole capture. *period is 0 if there is no grid that an analyser would have. */
bool find_grid(input_t *input, wave_time_t *period, GError **error);

#endif
