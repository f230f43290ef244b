#include "formats/vcd/clock.h"

#include "stream/timebase.h"

#include <math.h>
#include <stdlib.h>

#define FS_PER_PS 1000u
#define FS_PER_S UINT64_C(1000000000000000)
#define DEFAULT_TICK_FS UINT64_C(1000000)

static void take_samplerate(vcd_clock_t *clock, uint64_t samplerate_hz, wave_capture_t *capture)
{
    wave_set_samplerate(capture, samplerate_hz);
    if (FS_PER_S / samplerate_hz >= clock->tick_fs) {
        if (FS_PER_S % samplerate_hz != 0 || FS_PER_S / samplerate_hz % clock->tick_fs != 0)
            clock->snap_rate_hz = samplerate_hz;
    } else if (FS_PER_S % clock->tick_fs != 0 || samplerate_hz % (FS_PER_S / clock->tick_fs) != 0) {
        /* The ticks are coarser than the samples and do not line up with them, so each time was
         * rounded twice. */
        capture->info.resolution += (wave_time_t)(clock->tick_fs / FS_PER_PS);
        capture->info.samplerate_hz = 0;
    }
}

vcd_clock_t vcd_clock_of(const vcd_header_t *header, wave_capture_t *capture)
{
    vcd_clock_t clock = {.tick_fs = header->tick_fs ? header->tick_fs : DEFAULT_TICK_FS,
                         .start = header->annotations.start};
    if (header->tick_fs == 0 && capture->options.samplerate_hz != 0) {
        clock.tick_rate_hz = capture->options.samplerate_hz;
        wave_set_samplerate(capture, clock.tick_rate_hz);
    } else if (header->samplerate_hz != 0) {
        take_samplerate(&clock, header->samplerate_hz, capture);
    } else {
        capture->info.is_assumed_exact = !header->annotations.has_resolution;
    }
    wave_annotations_apply(&header->annotations, &capture->info);
    clock.tick_ps = clock.tick_fs / FS_PER_PS;
    if (clock.tick_fs % FS_PER_PS == 0 && clock.tick_rate_hz == 0 && clock.snap_rate_hz == 0)
        clock.plain_limit = (uint64_t)(WAVE_MAX_TIME - MAX(clock.start, 0)) / clock.tick_ps;
    return clock;
}

static bool scale(const vcd_clock_t *clock, uint64_t ticks, double fraction, wave_time_t *time)
{
    uint64_t rest_fs = clock->tick_fs % FS_PER_PS;
    uint64_t ps;
    if (__builtin_mul_overflow(ticks, clock->tick_ps, &ps) ||
        __builtin_add_overflow(ps, ticks / FS_PER_PS * rest_fs, &ps) || ps > WAVE_MAX_TIME)
        return false;
    uint64_t fs = ticks % FS_PER_PS * rest_fs + (uint64_t)(fraction * (double)clock->tick_fs);
    *time = (wave_time_t)(ps + (fs + FS_PER_PS / 2) / FS_PER_PS);
    return true;
}

/* A stamp that is a tick or more from every sample was not rounded from one, and stays. */
static wave_time_t snap(const vcd_clock_t *clock, wave_time_t time)
{
    wave_time_t snapped;
    uint64_t sample = wave_nearest_sample(time, clock->snap_rate_hz);
    bool is_near = wave_sample_time(sample, clock->snap_rate_hz, &snapped) &&
                   (uint64_t)llabs(snapped - time) < clock->tick_ps;
    return is_near ? snapped : time;
}

bool vcd_clock_time(const vcd_clock_t *clock, uint64_t ticks, double fraction, wave_time_t *time)
{
    if (clock->tick_rate_hz != 0) {
        if (!wave_sample_time(ticks, clock->tick_rate_hz, time))
            return false;
        *time += llround(fraction * (double)wave_period(clock->tick_rate_hz));
    } else if (!scale(clock, ticks, fraction, time)) {
        return false;
    }
    if (clock->snap_rate_hz != 0)
        *time = snap(clock, *time);
    *time += clock->start;
    return *time <= WAVE_MAX_TIME;
}
