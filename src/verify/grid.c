#include "grid.h"

#include "wave/grid.h"

#define FINEST_GRID (2 * WAVE_NS)

bool find_grid(input_t *input, wave_time_t *period, GError **error)
{
    g_autoptr(wave_grid_t) grid = wave_grid_new();
    const wave_change_t *changes = NULL;
    size_t count = 0;
    bool ok = input_rewind(input, error);
    while (ok && (ok = input_read(input, &changes, &count, error)) && count > 0) {
        /* Most analysers round their samples' times to nanoseconds. */
        for (size_t i = 0; i < count; i++)
            wave_grid_add(grid, changes[i].time, WAVE_NS);
    }
    wave_time_t found = wave_grid_period(grid);
    *period = found >= FINEST_GRID ? found : 0;
    return ok;
}
