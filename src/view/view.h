/* Draws decoded frames in the terminal: lane by lane, with a row of cells for each frame. */
#ifndef VIEW_VIEW_H
#define VIEW_VIEW_H

#include "input/pixels/spool.h"

/* `lanes` holds the const ws_result_t whose pixels the spool has. */
void view_print(const GPtrArray *lanes, pixel_spool_t *spool);

#endif
