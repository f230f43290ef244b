#include "readings.h"

#include <math.h>

#define STEADY_RESOLUTION (WAVE_S / 16000000)
#define STEADY_COUNT 100
#define STEADY_SHARE 20 /* each of the two widths is at least one reading in so many */

/* A file may round each edge to a nanosecond, so one reading can fall in neighbouring bins. */
static bool reads_as_two_widths(const ws_histogram_t *histogram, const ws_readings_t *readings,
                                wave_time_t resolution)
{
    wave_time_t rounding = resolution >= 4 * WAVE_NS ? WAVE_NS : 0;
    if (ABS(readings->max - readings->min - resolution) >= WAVE_NS + rounding)
        return false;
    uint64_t shorter = 0;
    uint64_t longer = 0;
    for (wave_time_t width = readings->min; width <= readings->max; width += WAVE_NS) {
        if (width <= readings->min + rounding)
            shorter += ws_histogram_at(histogram, (uint64_t)(width / WAVE_NS));
        else if (width >= readings->max - rounding)
            longer += ws_histogram_at(histogram, (uint64_t)(width / WAVE_NS));
    }
    return shorter + longer == readings->count &&
           MIN(shorter, longer) * STEADY_SHARE >= readings->count;
}

static wave_time_t reading_of_rank(const ws_histogram_t *histogram, const ws_readings_t *readings,
                                   uint64_t rank)
{
    unsigned bin = (unsigned)(readings->min / WAVE_NS);
    for (uint64_t seen = ws_histogram_at(histogram, bin); seen <= rank;
         seen += ws_histogram_at(histogram, bin))
        bin++;
    return bin * WAVE_NS;
}

static wave_time_t widest_hole(const ws_histogram_t *histogram, wave_time_t from, wave_time_t to)
{
    wave_time_t widest = 0;
    for (wave_time_t width = from; width <= to; width += WAVE_NS) {
        if (ws_histogram_at(histogram, (uint64_t)(width / WAVE_NS))) {
            widest = MAX(widest, width - from);
            from = width;
        }
    }
    return widest;
}

ws_readings_t ws_readings(const ws_histogram_t *histogram, unsigned first_bin, unsigned end_bin,
                          wave_time_t resolution)
{
    ws_readings_t readings = {0};
    double sum_ns = 0;
    if (!histogram)
        return readings;
    for (unsigned bin = ws_histogram_next(histogram, first_bin);
         bin < MIN(end_bin, WS_HISTOGRAM_BINS - 1); bin = ws_histogram_next(histogram, bin + 1)) {
        readings.width_count +=
            !readings.count || !resolution || bin * WAVE_NS - readings.max > WAVE_NS;
        readings.max = bin * WAVE_NS;
        readings.min = readings.count ? readings.min : readings.max;
        readings.count += ws_histogram_at(histogram, bin);
        sum_ns += (double)ws_histogram_at(histogram, bin) * bin;
    }
    if (!readings.count)
        return readings;
    readings.mean = llround(sum_ns / (double)readings.count * WAVE_NS);
    readings.low_decile = reading_of_rank(histogram, &readings, readings.count / 10);
    readings.median = reading_of_rank(histogram, &readings, readings.count / 2);
    readings.high_decile =
        reading_of_rank(histogram, &readings, readings.count - 1 - readings.count / 10);
    readings.widest_hole = widest_hole(histogram, readings.low_decile, readings.high_decile);
    readings.is_steady = resolution && resolution <= STEADY_RESOLUTION &&
                         readings.count >= STEADY_COUNT &&
                         reads_as_two_widths(histogram, &readings, resolution);
    return readings;
}

bool ws_is_steadily_inside(const ws_readings_t *readings, ledsim_window_t window)
{
    return readings->is_steady && readings->min >= window.min_ns * WAVE_NS &&
           (!window.max_ns || readings->max <= window.max_ns * WAVE_NS);
}

bool ws_is_on_limit(const ws_readings_t *readings, ledsim_window_t window, wave_time_t resolution)
{
    bool on_min = window.min_ns && ABS(readings->mean - window.min_ns * WAVE_NS) <= ON_LIMIT;
    bool on_max = window.max_ns && ABS(readings->mean - window.max_ns * WAVE_NS) <= ON_LIMIT;
    return resolution && readings->count && (on_min || on_max);
}

bool ws_mean_explains(const ws_readings_t *readings, wave_time_t reading, wave_time_t resolution)
{
    return ABS(reading - readings->mean) <= resolution + ON_LIMIT + WAVE_NS / 2;
}
