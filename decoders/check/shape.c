/* Finds a signal's shape from a sample of its cycles, with no help from a datasheet. */
#include "bounds.h"
#include "cycles.h"

#include <stdlib.h>

/* A cycle of more median periods than this holds a pause, and is no bit. */
#define LONGEST_BIT_PERIODS 4
#define REST_PERIODS 8
#define FEWEST_PULSES 20
#define FEWEST_OF_A_WIDTH 3
#define FEWEST_BEAT_VOTES 4
/* A serial clock pauses after every 8 or 9 cycles, or a multiple of that. */
#define CLOCK_BURST 8

typedef struct {
    wave_time_t width, period;
} pulse_t;

/* The pulses that are about as wide as one another. */
typedef struct {
    size_t count;
    wave_time_t width, period; /* means */
    bool has_steady_period;
} cluster_t;

/* Of the widths, or else the periods, of at least one pulse. */
static wave_time_t median_of(const GArray *pulses, bool of_widths)
{
    g_autofree wave_time_t *times = g_new(wave_time_t, pulses->len + 1);
    times[0] = 0;
    for (guint i = 0; i < pulses->len; i++) {
        const pulse_t *pulse = &g_array_index(pulses, pulse_t, i);
        times[i] = of_widths ? pulse->width : pulse->period;
    }
    qsort(times, pulses->len, sizeof *times, compare_times);
    return times[pulses->len / 2];
}

static bool is_near(wave_time_t time, wave_time_t model, wave_time_t resolution)
{
    return ABS(time - model) <= resolution + model / 8;
}

static GArray *new_pulses(void)
{
    return g_array_new(FALSE, FALSE, sizeof(pulse_t));
}

/* The highs, or else the lows, in order. Those of a period over `longest` are left out. */
static GArray *pulses_of(const ws_shape_t *shape, bool inverted, wave_time_t longest)
{
    GArray *pulses = new_pulses();
    for (size_t i = 0; i + inverted < shape->cycle_count; i++) {
        const ws_cycle_t *cycle = &shape->cycles[i];
        pulse_t pulse = inverted ? (pulse_t){cycle->low, cycle->low + cycle[1].high}
                                 : (pulse_t){cycle->high, cycle->high + cycle->low};
        if (pulse.period <= longest)
            g_array_append_val(pulses, pulse);
    }
    return pulses;
}

/* Describes the pulses near the median width, and appends the rest to `others`. */
static cluster_t main_cluster(const GArray *pulses, wave_time_t resolution, GArray *others)
{
    g_autoptr(GArray) members = new_pulses();
    wave_time_t median = median_of(pulses, true);
    for (guint i = 0; i < pulses->len; i++) {
        const pulse_t *pulse = &g_array_index(pulses, pulse_t, i);
        g_array_append_vals(is_near(pulse->width, median, resolution) ? members : others, pulse, 1);
    }
    wave_time_t period = median_of(members, false);
    wave_time_t steady = 0;
    cluster_t cluster = {.count = members->len};
    for (guint i = 0; i < members->len; i++) {
        const pulse_t *pulse = &g_array_index(members, pulse_t, i);
        bool is_steady = is_near(pulse->period, period, resolution);
        cluster.width += pulse->width / members->len;
        cluster.period += is_steady ? pulse->period : 0;
        steady += is_steady;
    }
    cluster.period /= MAX(steady, 1);
    cluster.has_steady_period = 5 * steady >= 4 * (wave_time_t)members->len;
    return cluster;
}

/* Whether the longer pulses are so far apart that they may be a clock's pauses between bytes. */
static bool looks_like_bursts(const GArray *pulses, wave_time_t border)
{
    unsigned long_ones = 0;
    unsigned after_burst = 0;
    unsigned burst = CLOCK_BURST;
    for (guint i = 0; i < pulses->len; i++, burst++) {
        if (g_array_index(pulses, pulse_t, i).width < border)
            continue;
        long_ones++;
        after_burst += burst >= CLOCK_BURST - 1;
        burst = 0;
    }
    return 3 * after_burst >= 2 * long_ones;
}

/* Bit-banged data may give its two values different periods. So do a clock with pauses and a UART
 * that repeats a byte, which must not pass for it. */
static bool periods_suit_data(const GArray *pulses, const ws_widths_t *widths, bool rests_between,
                              wave_time_t resolution)
{
    const wave_time_t *period = widths->period;
    if (is_near(period[0], period[1], resolution))
        return true;
    return rests_between && 2 * MAX(period[0], period[1]) <= 5 * MIN(period[0], period[1]) &&
           !looks_like_bursts(pulses, (widths->width[0] + widths->width[1]) / 2);
}

static ws_widths_t widths_of(const ws_shape_t *shape, bool inverted, wave_time_t resolution)
{
    g_autoptr(GArray) pulses =
        pulses_of(shape, inverted, LONGEST_BIT_PERIODS * shape->median_period);
    if (pulses->len < FEWEST_PULSES)
        return (ws_widths_t){0};
    g_autoptr(GArray) rest = new_pulses();
    g_autoptr(GArray) strays = new_pulses();
    cluster_t first = main_cluster(pulses, resolution, rest);
    cluster_t second = main_cluster(rest, resolution, strays);
    bool has_two = second.count >= FEWEST_OF_A_WIDTH && second.has_steady_period;
    if (!first.has_steady_period || 10 * (has_two ? strays->len : rest->len) > pulses->len)
        return (ws_widths_t){0};
    if (!has_two)
        return (ws_widths_t){1, {first.width, first.width}, {first.period, first.period}};
    const cluster_t *shorter = first.width < second.width ? &first : &second;
    const cluster_t *longer = first.width < second.width ? &second : &first;
    ws_widths_t widths = {2, {shorter->width, longer->width}, {shorter->period, longer->period}};
    bool suits = periods_suit_data(pulses, &widths, shape->rests_high == inverted, resolution);
    return suits ? widths : (ws_widths_t){0};
}

/* Three cycles in a row give two periods from rise to rise, and two from fall to fall. Where just
 * one of those pairs is equal, it is a vote for that kind of edge. */
static ws_beat_t beat_of(const ws_shape_t *shape, wave_time_t resolution)
{
    wave_time_t slack = resolution + shape->median_period / 16;
    wave_time_t longest = 2 * shape->median_period;
    unsigned leading = 0;
    unsigned trailing = 0;
    for (size_t i = 1; i + 2 < shape->cycle_count; i++) {
        const ws_cycle_t *at = &shape->cycles[i];
        /* A frame's first pulse often begins early, whichever edges keep the beat. */
        if (at[-1].high + at[-1].low > longest)
            continue;
        wave_time_t rises[] = {at[0].high + at[0].low, at[1].high + at[1].low};
        wave_time_t falls[] = {at[0].low + at[1].high, at[1].low + at[2].high};
        if (MAX(MAX(rises[0], rises[1]), MAX(falls[0], falls[1])) > longest)
            continue;
        wave_time_t rise_change = ABS(rises[1] - rises[0]);
        wave_time_t fall_change = ABS(falls[1] - falls[0]);
        leading += rise_change <= slack && fall_change > rise_change + slack;
        trailing += fall_change <= slack && rise_change > fall_change + slack;
    }
    if (MAX(leading, trailing) < MAX(FEWEST_BEAT_VOTES, 5 * MIN(leading, trailing)))
        return WS_BEAT_UNKNOWN;
    return leading > trailing ? WS_BEAT_LEADING : WS_BEAT_TRAILING;
}

/* Where most edges ring, the widths show only once each runt is taken for a part of the low. */
static ws_widths_t widths_without_runts(const ws_shape_t *shape, wave_time_t resolution)
{
    g_autoptr(GArray) kept = g_array_new(FALSE, FALSE, sizeof(ws_cycle_t));
    ws_cycle_t *cycles = (void *)g_array_set_size(kept, (guint)shape->cycle_count)->data;
    size_t count = 0;
    for (const ws_cycle_t *at = shape->cycles; at < shape->cycles + shape->cycle_count; at++) {
        if (count && at->high < RUNT && MIN(at->low, at[-1].low) < RUNT)
            cycles[count - 1].low += at->high + at->low;
        else
            cycles[count++] = *at;
    }
    /* A fast serial line is mostly runts. */
    if (count == shape->cycle_count || 4 * count < shape->cycle_count)
        return shape->upright;
    ws_shape_t cleaned = {.cycles = cycles, .cycle_count = count, .rests_high = shape->rests_high};
    g_autoptr(GArray) all = pulses_of(&cleaned, false, WAVE_S);
    cleaned.median_period = median_of(all, false);
    ws_widths_t widths = widths_of(&cleaned, false, resolution);
    return widths.count ? widths : shape->upright;
}

static bool rests_high(const cycles_t *cycles, const ws_shape_t *shape)
{
    wave_time_t shortest = REST_PERIODS * shape->median_period;
    double balance = 0;
    for (size_t i = 0; i < shape->cycle_count + 2; i++) {
        const wave_time_t *end = i == shape->cycle_count ? cycles->lead_in : cycles->tail;
        ws_cycle_t cycle = i < shape->cycle_count ? shape->cycles[i] : (ws_cycle_t){end[1], end[0]};
        balance += cycle.high >= shortest ? (double)cycle.high : 0;
        balance -= cycle.low >= shortest ? (double)cycle.low : 0;
    }
    return balance > 0;
}

ws_shape_t ws_shape_of(const cycles_t *cycles)
{
    if (!cycles->sample)
        return (ws_shape_t){0};
    ws_shape_t shape = {.cycles = (const void *)cycles->sample->data,
                        .cycle_count = cycles->sample->len};
    g_autoptr(GArray) all = pulses_of(&shape, false, INT64_MAX);
    shape.median_period = median_of(all, false);
    shape.median_high = median_of(all, true);
    /* No bit is this slow, and multiples of it could overflow. */
    if (shape.median_period > WAVE_S)
        return shape;
    guint steady = 0;
    for (guint i = 0; i < all->len; i++) {
        steady += ABS(g_array_index(all, pulse_t, i).period - shape.median_period) <=
                  cycles->resolution + shape.median_period / 5;
    }
    shape.has_steady_period = all->len >= FEWEST_PULSES && 5 * steady >= 4 * all->len;
    shape.rests_high = rests_high(cycles, &shape);
    shape.beat = beat_of(&shape, cycles->resolution);
    shape.upright = widths_of(&shape, false, cycles->resolution);
    if (!shape.upright.count || shape.upright.width[0] < RUNT)
        shape.upright = widths_without_runts(&shape, cycles->resolution);
    shape.inverted = widths_of(&shape, true, cycles->resolution);
    return shape;
}
