/* Each change is stored as three LEB128 variable-length integers: the time since the last change,
 * its group and plane, and its toggled bits. */
#include "stream/spool.h"

#include "io/files.h"
#include "stream/timebase.h"

#include <unistd.h>

#define MORE 0x80u
#define PROGRESS_STEP 16384u

bool wave_spool_open(wave_spool_t *spool, const wave_info_t *info, GError **error)
{
    *spool = (wave_spool_t){.info = info, .time = info->start};
    int descriptor = wave_scratch_open(g_get_tmp_dir());
    if (descriptor < 0)
        return WAVE_FAIL_SCRATCH(error);
    spool->file = fdopen(descriptor, "w+");
    if (!spool->file)
        close(descriptor);
    return spool->file || WAVE_FAIL_SCRATCH(error);
}

void wave_spool_close(wave_spool_t *spool)
{
    if (spool->file)
        fclose(spool->file);
    spool->file = NULL;
}

static void put_number(FILE *file, uint64_t number)
{
    for (; number >= MORE; number >>= 7)
        putc_unlocked((uint8_t)(number | MORE), file);
    putc_unlocked((int)number, file);
}

bool wave_spool_write(wave_spool_t *spool, const wave_change_t *changes, size_t count,
                      GError **error)
{
    for (const wave_change_t *change = changes; change < changes + count; change++) {
        wave_time_t delay = change->time - spool->time;
        spool->common_divisor = wave_gcd(spool->common_divisor, delay);
        spool->time = change->time;
        put_number(spool->file, (uint64_t)delay);
        put_number(spool->file, (uint64_t)change->group << 1 | change->plane);
        put_number(spool->file, change->toggled);
    }
    spool->written_count += count;
    return !ferror(spool->file) || WAVE_FAIL_SCRATCH(error);
}

void wave_spool_rewind(wave_spool_t *spool)
{
    fseek(spool->file, 0, SEEK_SET);
    spool->time = spool->info->start;
    spool->read_count = 0;
}

static bool get_number(FILE *file, uint64_t *number)
{
    *number = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
        int byte = getc_unlocked(file);
        if (byte == EOF)
            break;
        *number |= (uint64_t)((unsigned)byte & ~MORE) << shift;
        if (!((unsigned)byte & MORE))
            return true;
    }
    return false;
}

bool wave_spool_next(wave_spool_t *spool, wave_change_t *change)
{
    uint64_t delay;
    uint64_t place;
    uint64_t toggled;
    if (!get_number(spool->file, &delay) || !get_number(spool->file, &place) ||
        !get_number(spool->file, &toggled))
        return false;
    if (++spool->read_count % PROGRESS_STEP == 0 && spool->on_progress)
        spool->on_progress((double)spool->read_count / (double)spool->written_count);
    spool->time += (wave_time_t)delay;
    *change = (wave_change_t){spool->time, (uint16_t)(place >> 1), place & 1, (uint32_t)toggled};
    return true;
}

bool wave_spool_check(wave_spool_t *spool, GError **error)
{
    return (fflush(spool->file) == 0 && !ferror(spool->file)) || WAVE_FAIL_SCRATCH(error);
}
