#include "formats/csv/clock.h"

#include <float.h>
#include <limits.h>
#include <math.h>

#define NO_MAGNITUDE INT_MIN
/* Instruments run at round rates: 24 MHz, 12.5 MHz, 3.125 GHz. */
#define ROUND_RATE_DIGITS 4
/* Fewer edges than this may lie near a grid by chance. */
#define MIN_EDGES_TO_SNAP 16u

csv_timing_t csv_timing_new(void)
{
    return (csv_timing_t){.grid = wave_grid_new(),
                          .min_period_ps = 1,
                          .max_period_ps = (double)WAVE_MAX_TIME,
                          .largest = {NO_MAGNITUDE, NO_MAGNITUDE}};
}

void csv_timing_clear(csv_timing_t *timing)
{
    wave_grid_free(timing->grid);
}

bool csv_timing_is_even(const csv_timing_t *timing)
{
    return timing->min_period_ps <= timing->max_period_ps;
}

static void narrow_period(csv_timing_t *timing, const csv_rows_t *rows, uint64_t row,
                          wave_time_t time, wave_time_t digit)
{
    /* Scopes work their times out in single precision, and print more digits than that has. */
    double epsilon = rows->layout->time == CSV_TIME_PRINTED ? FLT_EPSILON : 0;
    double tolerance_ps = 0.5 * (double)(digit + 1) + epsilon * fabs((double)time);
    if (row == 0) {
        timing->first_tolerance_ps = tolerance_ps;
        return;
    }
    double span_ps = (double)(time - rows->first_time);
    tolerance_ps += timing->first_tolerance_ps;
    timing->min_period_ps = MAX(timing->min_period_ps, (span_ps - tolerance_ps) / (double)row);
    timing->max_period_ps = MIN(timing->max_period_ps, (span_ps + tolerance_ps) / (double)row);
}

void csv_timing_add(csv_timing_t *timing, const csv_rows_t *rows, const wave_change_t *changes,
                    size_t count)
{
    if (rows->layout->time == CSV_TIME_NONE)
        return;
    wave_time_t digit = csv_rows_digit(rows, rows->magnitude, rows->scientific);
    int *largest = &timing->largest[rows->scientific];
    for (size_t i = 0; i < count; i++) {
        if (changes[i].toggled) {
            timing->edge_rows++;
            *largest = MAX(*largest, rows->magnitude);
            wave_grid_add(timing->grid, changes[i].time, digit);
        }
        if (csv_timing_is_even(timing))
            narrow_period(timing, rows, rows->index + 1 - count + i, changes[i].time, digit);
    }
}

static double rounded(double value, int digits)
{
    double step = pow(10, floor(log10(value)) + 1 - digits);
    return round(value / step) * step;
}

/* Finds the period in the range with the fewest significant digits, either in itself or in its
 * rate. Returns 0 if none is round. */
static double round_period(double min_ps, double max_ps)
{
    double middle_ps = (min_ps + max_ps) / 2;
    for (int digits = 1; digits <= ROUND_RATE_DIGITS; digits++) {
        double periods[] = {rounded(middle_ps, digits),
                            (double)WAVE_S / rounded((double)WAVE_S / middle_ps, digits)};
        for (size_t i = 0; i < G_N_ELEMENTS(periods); i++) {
            if (periods[i] >= min_ps && periods[i] <= max_ps)
                return periods[i];
        }
    }
    return 0;
}

static csv_clock_t stated_clock(double period_ps)
{
    csv_period_t period = csv_period(period_ps);
    return (csv_clock_t){.period = period,
                         .resolution = llround(period_ps),
                         .resolution_source = WAVE_RESOLUTION_STATED,
                         .samplerate_hz = period.rate_hz};
}

static csv_clock_t even_clock(const csv_timing_t *timing, const csv_rows_t *rows)
{
    double period_ps = rows->layout->period_ps;
    if (period_ps < timing->min_period_ps || period_ps > timing->max_period_ps)
        period_ps = round_period(timing->min_period_ps, timing->max_period_ps);
    if (period_ps == 0)
        period_ps = (timing->min_period_ps + timing->max_period_ps) / 2;
    csv_clock_t clock = stated_clock(period_ps);
    clock.kind = CSV_CLOCK_EVEN;
    /* The first time is rounded too. Most scopes have a sample at the trigger, which is zero. */
    double off_ps = remainder((double)rows->first_time, period_ps);
    clock.anchor =
        rows->first_time - (fabs(off_ps) <= timing->first_tolerance_ps ? llround(off_ps) : 0);
    return clock;
}

/* Times in a list of edges are snapped back to their samples, because nine decimals cannot hold a
 * 24 MHz period. Otherwise a width of 7 samples would be 291 ns or 292 ns, and a verdict could
 * differ from that of the same capture with its rate stated. */
static csv_clock_t edge_list_clock(csv_timing_t *timing, const csv_rows_t *rows)
{
    wave_time_t digit = 1;
    for (unsigned scientific = 0; scientific < 2; scientific++) {
        if (timing->largest[scientific] != NO_MAGNITUDE)
            digit = MAX(digit, csv_rows_digit(rows, timing->largest[scientific], scientific));
    }
    double grid_ps = (double)wave_grid_period(timing->grid);
    double stated_ps = rows->layout->period_ps;
    double tolerance_ps = 1 + grid_ps * 1e-4;
    bool is_stated =
        stated_ps != 0 && (timing->edge_rows < 2 || grid_ps + tolerance_ps >= stated_ps);
    double period_ps =
        is_stated ? stated_ps : round_period(grid_ps - tolerance_ps, grid_ps + tolerance_ps);
    csv_clock_t clock = {
        .digit = digit,
        .anchor = rows->first_time,
        .resolution = MAX(llround(period_ps >= 1 ? period_ps : grid_ps), digit),
        .resolution_source = is_stated ? WAVE_RESOLUTION_STATED : WAVE_RESOLUTION_INFERRED,
    };
    /* Where the writer drops trailing zeros, a time with few digits is still exact. */
    if (is_stated && !rows->precision[0].keeps_zeros && !rows->precision[1].keeps_zeros)
        clock.resolution = llround(stated_ps);
    bool is_sure = is_stated || timing->edge_rows >= MIN_EDGES_TO_SNAP;
    if (is_sure && period_ps > 2 * (double)digit && fmod(period_ps, (double)digit) != 0) {
        clock.kind = CSV_CLOCK_SNAPPED;
        clock.period = csv_period(period_ps);
    }
    return clock;
}

csv_clock_t csv_timing_clock(csv_timing_t *timing, const csv_rows_t *rows, bool is_sampled)
{
    if (rows->layout->time != CSV_TIME_PRINTED) {
        csv_clock_t clock = stated_clock(rows->layout->period_ps);
        /* A trace may be decimated, so that its rows are several samples apart. */
        wave_time_t step = (rows->time - rows->first_time) / (wave_time_t)MAX(rows->index, 1);
        if (is_sampled && csv_timing_is_even(timing))
            clock.resolution = MAX(clock.resolution, step);
        return clock;
    }
    /* A list of edges repeats its levels only in the last row. */
    is_sampled |= rows->index > timing->edge_rows + 2;
    if (is_sampled && rows->time > rows->first_time && csv_timing_is_even(timing))
        return even_clock(timing, rows);
    return edge_list_clock(timing, rows);
}

wave_time_t csv_clock_time(csv_clock_t *clock, uint64_t row, wave_time_t printed)
{
    if (clock->kind == CSV_CLOCK_AS_READ)
        return printed;
    uint64_t sample = row;
    if (clock->kind == CSV_CLOCK_SNAPPED)
        sample = (uint64_t)llrint((double)(printed - clock->anchor) / clock->period.period_ps);
    wave_time_t time = 0;
    if (csv_period_time(clock->period, clock->anchor, sample, &time) &&
        (clock->kind == CSV_CLOCK_EVEN || ABS(time - printed) <= clock->digit))
        return time;
    if (clock->kind == CSV_CLOCK_SNAPPED)
        clock->anchor = printed;
    return printed;
}
