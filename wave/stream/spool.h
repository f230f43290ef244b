/* A whole stream, kept in a scratch file. A writer needs it all before it can choose a time unit.
 */
#ifndef WAVE_SPOOL_H
#define WAVE_SPOOL_H

#include "wave/format.h"

#include <stdio.h>

struct wave_spool {
    const wave_info_t *info;
    wave_time_t end;
    /* The greatest common divisor of the changes' times from the start, or 0 where there is no
     * change. */
    wave_time_t common_divisor;
    bool changes_unknown; /* some change is in that plane */

    void (*on_progress)(double fraction); /* called during each pass; may be NULL */

    FILE *file;
    struct wave_spool_buffers *buffers;
    uint64_t written_batches, read_batches;
    wave_time_t time;          /* of the last change that was written or unpacked */
    const wave_change_t *left; /* what wave_spool_next has yet to give of its batch */
    size_t left_count;
};

/* Close it even if this fails. */
bool wave_spool_open(wave_spool_t *spool, const wave_info_t *info, GError **error);
void wave_spool_close(wave_spool_t *spool);

bool wave_spool_write(wave_spool_t *spool, const wave_change_t *changes, size_t count,
                      GError **error);

/* Goes back to the first change, for reading. */
void wave_spool_rewind(wave_spool_t *spool);

/* Gives the next batch, which lasts until the next read. Its size is 0 at the end, and after a
 * failure. */
size_t wave_spool_read(wave_spool_t *spool, const wave_change_t **changes);

/* The same, a change at a time. A pass uses one of the two. */
static inline bool wave_spool_next(wave_spool_t *spool, wave_change_t *change)
{
    if (spool->left_count == 0)
        spool->left_count = wave_spool_read(spool, &spool->left);
    if (spool->left_count == 0)
        return false;
    spool->left_count--;
    *change = *spool->left++;
    return true;
}

/* Whether all that was written and read so far went well. */
bool wave_spool_check(wave_spool_t *spool, GError **error);

#endif
