/* Queues each lane's pixels until they can be printed in order. Lanes may be any number of frames
 * apart, so all but a block of each waits in a temporary file. */
#ifndef PIXELS_SPOOL_H
#define PIXELS_SPOOL_H

#include "ws/results.h"

typedef struct {
    uint64_t frame;
    ws_color_t color;
} spooled_pixel_t;

typedef struct pixel_spool pixel_spool_t;

pixel_spool_t *pixel_spool_new(void);
void pixel_spool_free(pixel_spool_t *spool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pixel_spool_t, pixel_spool_free)

/* All pixels are added before any is taken. */
void pixel_spool_add(pixel_spool_t *spool, size_t lane, uint64_t frame, const ws_color_t *color);

/* The lane's next pixel if it is of this frame, or else NULL. It lasts until the next call. */
const spooled_pixel_t *pixel_spool_take(pixel_spool_t *spool, size_t lane, uint64_t frame);

/* False if the temporary file has failed, and pixels were lost. */
bool pixel_spool_check(const pixel_spool_t *spool, GError **error);

#endif
