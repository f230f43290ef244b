/* Infers the sample period of an edge list that states none: the coarsest grid that the edges lie
 * on, allowing for the digits printed. Its memory does not grow with the list. */
#ifndef WAVE_GRID_H
#define WAVE_GRID_H

#include "wave/stream.h"

typedef struct wave_grid wave_grid_t;

wave_grid_t *wave_grid_new(void);
void wave_grid_free(wave_grid_t *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(wave_grid_t, wave_grid_free)

/* Takes the edges of all channels in order of time. `digit` is what the last digit printed is
 * worth, such as 1000 for seconds with nine decimals. */
void wave_grid_add(wave_grid_t *grid, wave_time_t time, wave_time_t digit);

/* The inferred sample period, which is at least 1. */
wave_time_t wave_grid_period(wave_grid_t *grid);

#endif
