/* A bit of n slots holds n / 8 pauses, rounded up or down, so bits have two periods that differ by
 * one pause. Each pair of common periods and each n then gives a slot and a pause. The guess is
 * right if every level in a long run is a whole number of slots, with a pause after each eighth. */
#include "byte_gap.h"

#define BYTE_SLOTS 8
#define FEWEST_CYCLES 22
#define MOST_CYCLES 96
#define MOST_PERIODS 8
#define FEWEST_BIT_SLOTS 3
#define MOST_BIT_SLOTS 15
#define SHORTEST_SLOT (75 * WAVE_NS)
/* A low this long ends the run. */
#define LONGEST_PAUSE (20 * WAVE_US)

typedef struct {
    const ws_cycle_t *cycles;
    size_t count;
    wave_time_t slack; /* the error in a measured time */
} run_t;

typedef struct {
    wave_time_t sum, count;
} period_t;

static wave_time_t mean_of(period_t period)
{
    return period.sum / period.count;
}

/* The first run of bits that is long enough. */
static run_t find_run(const ws_result_t *lane)
{
    const ws_shape_t *shape = &lane->shape;
    run_t run = {shape->cycles, 0, lane->resolution + 15 * WAVE_NS};
    for (size_t i = 0; i < shape->cycle_count && run.count < MOST_CYCLES; i++) {
        if (MAX(shape->cycles[i].high, shape->cycles[i].low) < LONGEST_PAUSE)
            run.count++;
        else if (run.count < FEWEST_CYCLES)
            run = (run_t){&shape->cycles[i + 1], 0, run.slack};
        else
            break;
    }
    return run;
}

/* Gives their number, or 0 if there are too many for a serial port's. */
static size_t group_periods(const run_t *run, period_t *periods)
{
    size_t count = 0;
    for (const ws_cycle_t *cycle = run->cycles; cycle < run->cycles + run->count; cycle++) {
        wave_time_t period = cycle->high + cycle->low;
        size_t at = 0;
        while (at < count && ABS(period - mean_of(periods[at])) > run->slack)
            at++;
        if (at == MOST_PERIODS)
            return 0;
        count = MAX(count, at + 1);
        periods[at].sum += period;
        periods[at].count++;
    }
    return count;
}

/* Moves `used`, the slots of the byte so far, past a level. False if the level does not fit. */
static bool take_level(const run_t *run, byte_gap_t gap, wave_time_t length, bool holds_pauses,
                       wave_time_t *used)
{
    wave_time_t left = (BYTE_SLOTS - *used) * gap.slot;
    while (holds_pauses && length > left - gap.slot / 2) {
        length -= left + gap.pause;
        left = BYTE_SLOTS * gap.slot;
        *used = 0;
    }
    wave_time_t slots = (MAX(length, 0) + gap.slot / 2) / gap.slot;
    *used += slots;
    return *used <= BYTE_SLOTS && ABS(length - slots * gap.slot) <= run->slack;
}

/* In the pause, some ports drive the line low and others hold its last level. */
static bool run_fits(const run_t *run, byte_gap_t gap, wave_time_t used, bool holds_level)
{
    for (const ws_cycle_t *cycle = run->cycles; cycle < run->cycles + run->count; cycle++) {
        if (!take_level(run, gap, cycle->high, holds_level, &used) ||
            !take_level(run, gap, cycle->low, true, &used))
            return false;
    }
    return true;
}

static bool periods_fit(const run_t *run, wave_time_t shorter, wave_time_t longer,
                        byte_gap_t *found)
{
    wave_time_t pause = longer - shorter;
    for (wave_time_t slots = FEWEST_BIT_SLOTS; slots <= MOST_BIT_SLOTS; slots++) {
        *found = (byte_gap_t){(shorter - slots / BYTE_SLOTS * pause) / slots, pause};
        /* A finer grid than this fits anything. */
        if (slots == BYTE_SLOTS || found->slot < MAX(2 * run->slack, SHORTEST_SLOT))
            continue;
        for (wave_time_t used = 0; used < BYTE_SLOTS; used++) {
            if (run_fits(run, *found, used, false) || run_fits(run, *found, used, true))
                return true;
        }
    }
    return false;
}

bool ws_find_byte_gap(const ws_result_t *lane, byte_gap_t *found)
{
    run_t run = find_run(lane);
    const ws_widths_t *widths = &lane->shape.upright;
    /* A period that goes with the bit's value is the driver's own. */
    if (widths->count == 2 && ABS(widths->period[0] - widths->period[1]) > run.slack / 2)
        return false;
    period_t periods[MOST_PERIODS] = {0};
    size_t count = run.count >= FEWEST_CYCLES ? group_periods(&run, periods) : 0;
    for (size_t i = 0; i < count * count; i++) {
        period_t shorter = periods[i / count];
        period_t longer = periods[i % count];
        if (MIN(shorter.count, longer.count) > 1 &&
            mean_of(longer) - mean_of(shorter) > run.slack &&
            periods_fit(&run, mean_of(shorter), mean_of(longer), found))
            return true;
    }
    return false;
}
