#include "formats/sr/rate_choice.h"

#include "stream/timebase.h"
#include "wave/grid.h"

#include <math.h>
#include <stdlib.h>

#define MAX_RATE_HZ UINT64_C(2000000000)
#define ANALYSER_RATE_HZ UINT64_C(1000000000)
#define LOWEST_ANALYSER_RATE_HZ UINT64_C(100000000)
#define MAX_REASONABLE_BYTES ((uint64_t)16 << 30)
/* A clock such as 80 MHz / 3 has no whole rate, but a small multiple of it has. */
#define MAX_MULTIPLE 16

/* The rate in the range that ends in the most zeros, or 0. */
static uint64_t roundest_rate(double min_hz, double max_hz)
{
    for (uint64_t step = WAVE_MAX_RATE_HZ; step > 0; step /= 10) {
        uint64_t rate_hz = (uint64_t)ceil(min_hz / (double)step) * step;
        if ((double)rate_hz <= max_hz)
            return rate_hz;
    }
    return 0;
}

/* Aligns a sample with the first edge, and tests whether every other edge lies within the tolerance
 * of a sample. */
static bool try_rate(wave_spool_t *spool, sr_rate_t *rate, wave_time_t tolerance)
{
    wave_change_t change;
    wave_time_t time;
    wave_spool_rewind(spool);
    if (!wave_spool_next(spool, &change))
        return true;
    uint64_t lead = wave_nearest_sample(change.time - spool->info->start, rate->samplerate_hz);
    if (!wave_sample_time(MAX(lead, 1), rate->samplerate_hz, &time) ||
        change.time - time < -WAVE_MAX_TIME)
        return false;
    rate->annotations.start = change.time - time;
    while (wave_spool_next(spool, &change)) {
        wave_time_t offset = change.time - rate->annotations.start;
        if (!wave_sample_time(wave_nearest_sample(offset, rate->samplerate_hz), rate->samplerate_hz,
                              &time) ||
            llabs(time - offset) > tolerance)
            return false;
    }
    return true;
}

/* Looks for a round rate that fits the edges and whose period is `period`, to within a picosecond,
 * or a whole fraction of it. */
static bool find_rate_near(wave_spool_t *spool, wave_time_t period, wave_time_t tolerance,
                           sr_rate_t *found)
{
    for (int multiple = 1; period > 1 && multiple <= MAX_MULTIPLE; multiple++) {
        double second = (double)(multiple * WAVE_S);
        sr_rate_t rate = *found;
        rate.samplerate_hz =
            roundest_rate(second / (double)(period + 1), second / (double)(period - 1));
        if (rate.samplerate_hz != 0 && rate.samplerate_hz <= MAX_RATE_HZ &&
            try_rate(spool, &rate, MAX(tolerance / multiple, 2))) {
            *found = rate;
            return true;
        }
    }
    return false;
}

static wave_time_t infer_period(wave_spool_t *spool)
{
    g_autoptr(wave_grid_t) grid = wave_grid_new();
    wave_change_t change;
    wave_spool_rewind(spool);
    while (wave_spool_next(spool, &change))
        wave_grid_add(grid, change.time, 1);
    return wave_grid_period(grid);
}

static bool find_lossless_rate(wave_spool_t *spool, sr_rate_t *rate)
{
    const wave_info_t *info = spool->info;
    /* An edge list's times were rounded from its analyser's samples, so the analyser's rate is
     * tried first. */
    if (info->resolution_source == WAVE_RESOLUTION_INFERRED && spool->common_divisor != 0 &&
        find_rate_near(spool, info->resolution, MIN(info->resolution / 4, WAVE_NS), rate))
        return true;
    wave_time_t divisor = spool->common_divisor ? spool->common_divisor : spool->end - info->start;
    rate->samplerate_hz = (uint64_t)(WAVE_S / wave_gcd(divisor, WAVE_S));
    return rate->samplerate_hz <= MAX_RATE_HZ ||
           find_rate_near(spool, infer_period(spool), 0, rate);
}

static bool has_reasonable_size(const wave_spool_t *spool, uint64_t samplerate_hz, size_t unit_size)
{
    return samplerate_hz <= LOWEST_ANALYSER_RATE_HZ ||
           wave_next_sample(spool->end - spool->info->start, samplerate_hz) <=
               MAX_REASONABLE_BYTES / unit_size;
}

sr_rate_t sr_choose_rate(wave_spool_t *spool, size_t unit_size)
{
    const wave_info_t *info = spool->info;
    sr_rate_t rate = {info->samplerate_hz,
                      {true, info->resolution_source, info->resolution, info->start}};
    if (rate.samplerate_hz == 0 && !(find_lossless_rate(spool, &rate) &&
                                     has_reasonable_size(spool, rate.samplerate_hz, unit_size))) {
        rate.samplerate_hz = has_reasonable_size(spool, ANALYSER_RATE_HZ, unit_size)
                                 ? ANALYSER_RATE_HZ
                                 : LOWEST_ANALYSER_RATE_HZ;
        rate.annotations.start = info->start;
        rate.annotations.resolution += wave_period(rate.samplerate_hz);
        if (info->resolution_source == WAVE_RESOLUTION_EXACT)
            rate.annotations.resolution_source = WAVE_RESOLUTION_STATED;
    }
    rate.annotations.has_resolution =
        rate.annotations.resolution_source != WAVE_RESOLUTION_STATED ||
        rate.annotations.resolution != wave_period(rate.samplerate_hz);
    return rate;
}
