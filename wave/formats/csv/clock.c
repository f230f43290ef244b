#include "formats/csv/clock.h"

#include <float.h>
#include <limits.h>
#include <math.h>

#define NO_MAGNITUDE INT_MIN
/* Instruments run at round rates: 24 MHz, 12.5 MHz, 3.125 GHz. */
#define ROUND_RATE_DIGITS 4
/* Fewer may lie near a grid by chance. */
#define CONVINCING_EDGES 16u

csv_timing_t csv_timing_new(void)
{
    return (csv_timing_t){.grid = wave_grid_new(),
                          .least_period_ps = 1,
                          .most_period_ps = (double)WAVE_MAX_TIME,
                          .largest = {NO_MAGNITUDE, NO_MAGNITUDE}};
}

void csv_timing_clear(csv_timing_t *timing)
{
    wave_grid_free(timing->grid);
}

bool csv_timing_is_even(const csv_timing_t *timing)
{
    return timing->least_period_ps <= timing->most_period_ps;
}

void csv_timing_add(csv_timing_t *timing, const csv_rows_t *rows, bool has_edge)
{
    wave_time_t digit = csv_rows_digit(rows, rows->magnitude, rows->scientific);
    if (has_edge) {
        timing->edge_rows++;
        timing->largest[rows->scientific] = MAX(timing->largest[rows->scientific], rows->magnitude);
        wave_grid_add(timing->grid, rows->time, digit);
    }
    if (!csv_timing_is_even(timing))
        return;
    /* Scopes work their times out in single precision, and print more digits than that has. */
    double epsilon = rows->layout->time == CSV_TIME_PRINTED ? FLT_EPSILON : 0;
    double slack_ps = 0.5 * (double)(digit + 1) + epsilon * fabs((double)rows->time);
    if (rows->index == 0) {
        timing->first_slack_ps = slack_ps;
        return;
    }
    double span_ps = (double)(rows->time - rows->first_time);
    slack_ps += timing->first_slack_ps;
    timing->least_period_ps =
        fmax(timing->least_period_ps, (span_ps - slack_ps) / (double)rows->index);
    timing->most_period_ps =
        fmin(timing->most_period_ps, (span_ps + slack_ps) / (double)rows->index);
}

static double rounded(double value, int digits)
{
    double step = pow(10, floor(log10(value)) + 1 - digits);
    return round(value / step) * step;
}

/* The period in the range that is roundest, as a rate or as itself. 0 if none is round. */
static double round_period(double least_ps, double most_ps)
{
    double middle_ps = (least_ps + most_ps) / 2;
    for (int digits = 1; digits <= ROUND_RATE_DIGITS; digits++) {
        double periods[] = {rounded(middle_ps, digits),
                            (double)WAVE_S / rounded((double)WAVE_S / middle_ps, digits)};
        for (size_t i = 0; i < G_N_ELEMENTS(periods); i++) {
            if (periods[i] >= least_ps && periods[i] <= most_ps)
                return periods[i];
        }
    }
    return 0;
}

static csv_clock_t stated_clock(double period_ps)
{
    csv_pace_t pace = csv_pace(period_ps);
    return (csv_clock_t){.pace = pace,
                         .resolution = llround(period_ps),
                         .resolution_source = WAVE_RESOLUTION_STATED,
                         .samplerate_hz = pace.rate_hz};
}

static csv_clock_t even_clock(const csv_timing_t *timing, const csv_rows_t *rows)
{
    double period_ps = rows->layout->period_ps;
    if (period_ps < timing->least_period_ps || period_ps > timing->most_period_ps)
        period_ps = round_period(timing->least_period_ps, timing->most_period_ps);
    if (period_ps == 0)
        period_ps = (timing->least_period_ps + timing->most_period_ps) / 2;
    csv_clock_t clock = stated_clock(period_ps);
    clock.kind = CSV_CLOCK_EVEN;
    /* The first time is rounded too. Most scopes have a sample at the trigger, which is zero. */
    double off_ps = remainder((double)rows->first_time, period_ps);
    clock.anchor =
        rows->first_time - (fabs(off_ps) <= timing->first_slack_ps ? llround(off_ps) : 0);
    return clock;
}

/* Nine decimals cannot hold a 24 MHz sample. Left so, a width of 7 samples would be 291 ns or
 * 292 ns, and a verdict could differ from that of the same capture with its rate stated. */
static csv_clock_t edge_list_clock(csv_timing_t *timing, const csv_rows_t *rows)
{
    wave_time_t digit = 1;
    for (unsigned scientific = 0; scientific < 2; scientific++) {
        if (timing->largest[scientific] != NO_MAGNITUDE)
            digit = MAX(digit, csv_rows_digit(rows, timing->largest[scientific], scientific));
    }
    double grid_ps = (double)wave_grid_period(timing->grid);
    double stated_ps = rows->layout->period_ps;
    double leeway_ps = 1 + grid_ps * 1e-4;
    bool is_stated = stated_ps != 0 && (timing->edge_rows < 2 || grid_ps + leeway_ps >= stated_ps);
    double period_ps =
        is_stated ? stated_ps : round_period(grid_ps - leeway_ps, grid_ps + leeway_ps);
    csv_clock_t clock = {
        .digit = digit,
        .anchor = rows->first_time,
        .resolution = MAX(llround(period_ps >= 1 ? period_ps : grid_ps), digit),
        .resolution_source = is_stated ? WAVE_RESOLUTION_STATED : WAVE_RESOLUTION_INFERRED,
    };
    /* Times that are short only because zeros were dropped have lost nothing. */
    if (is_stated && !rows->precision[0].keeps_zeros && !rows->precision[1].keeps_zeros)
        clock.resolution = llround(stated_ps);
    bool is_sure = is_stated || timing->edge_rows >= CONVINCING_EDGES;
    if (is_sure && period_ps > 2 * (double)digit && fmod(period_ps, (double)digit) != 0) {
        clock.kind = CSV_CLOCK_SNAPPED;
        clock.pace = csv_pace(period_ps);
    }
    return clock;
}

csv_clock_t csv_timing_clock(csv_timing_t *timing, const csv_rows_t *rows, bool is_sampled)
{
    if (rows->layout->time != CSV_TIME_PRINTED) {
        csv_clock_t clock = stated_clock(rows->layout->period_ps);
        /* A trace may keep only every so many of its samples. */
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

wave_time_t csv_clock_time(csv_clock_t *clock, const csv_rows_t *rows)
{
    if (clock->kind == CSV_CLOCK_AS_READ)
        return rows->time;
    uint64_t sample = rows->index;
    if (clock->kind == CSV_CLOCK_SNAPPED)
        sample = (uint64_t)llround((double)(rows->time - clock->anchor) / clock->pace.period_ps);
    wave_time_t time = 0;
    if (csv_pace_time(clock->pace, clock->anchor, sample, &time) &&
        (clock->kind == CSV_CLOCK_EVEN || ABS(time - rows->time) <= clock->digit))
        return time;
    if (clock->kind == CSV_CLOCK_SNAPPED)
        clock->anchor = rows->time;
    return rows->time;
}
