/* A sample period is seldom a whole number of printed digits (24 MHz in nanoseconds), so the
 * greatest common divisor of the gaps between edges is only a lower limit on it.
 *
 * The shortest gap must be a whole number of samples, so the candidates are that gap divided by 1,
 * 2, 3 and so on. A candidate is held as an interval of periods, because each printed time is
 * rounded. Every edge narrows the interval, and an edge that fits no period in it rules the
 * candidate out. */
#include "wave/grid.h"

#include "stream/timebase.h"

#include <math.h>

/* A new candidate is tried on a bounded set of edges, the witnesses: the first edges of the
 * capture, and each later one that ruled out a candidate. */
#define FIRST_WITNESSES 2048u
#define MAX_WITNESSES (FIRST_WITNESSES + 256u)
#define MAX_DIVISOR 20000u
/* Rounding makes any edges fit a grid whose period is three last digits or less, so such a fit
 * proves nothing. */
#define MIN_PERIOD_DIGITS 3.1

typedef struct {
    wave_time_t time, digit;
} edge_t;

typedef struct {
    double min_period, max_period;
    edge_t anchor; /* the earliest edge from which the samples can still be counted */
    edge_t last;
} candidate_t;

struct wave_grid {
    edge_t witnesses[MAX_WITNESSES];
    size_t witness_count;
    edge_t last;
    wave_time_t common_divisor;
    enum {
        GATHERING,
        FOLLOWING,
        NO_CANDIDATE
    } state;
    candidate_t candidate;
};

typedef enum {
    OFF_GRID,
    ON_GRID,
    TOO_FAR_TO_TELL,
} fit_t;

/* How far rounding can have changed the gap between two edges: half a last digit for each. */
static double tolerance(edge_t a, edge_t b)
{
    return ((double)a.digit + (double)b.digit) / 2;
}

/* Counts the samples between two edges. Where only one count is possible, narrows the candidate to
 * the periods that give it. */
static inline fit_t narrow(candidate_t *candidate, edge_t from, edge_t to)
{
    /* The margin is for rounding in the arithmetic here. */
    double gap = (double)(to.time - from.time);
    double shortest = gap * (1 - 1e-15) - tolerance(from, to);
    double longest = gap * (1 + 1e-15) + tolerance(from, to);
    double most = (double)(int64_t)(longest / candidate->min_period);
    if (most < 1 || most * candidate->max_period < shortest)
        return OFF_GRID;
    if (most > 1 && (most - 1) * candidate->max_period >= shortest)
        return TOO_FAR_TO_TELL;
    /* Nearly every edge could shave off a little. Leaving that saves each a wait for the last. */
    double least_gain = tolerance(from, to) / 64;
    if (most * candidate->min_period < shortest - least_gain)
        candidate->min_period = shortest / most;
    if (most * candidate->max_period > longest + least_gain)
        candidate->max_period = longest / most;
    return ON_GRID;
}

static bool follow(candidate_t *candidate, edge_t edge)
{
    if (narrow(candidate, candidate->last, edge) == OFF_GRID)
        return false;
    fit_t fit = narrow(candidate, candidate->anchor, edge);
    if (fit == TOO_FAR_TO_TELL)
        candidate->anchor = edge;
    candidate->last = edge;
    return fit != OFF_GRID;
}

static bool fits_witnesses(wave_grid_t *grid)
{
    grid->candidate.anchor = grid->candidate.last = grid->witnesses[0];
    for (size_t i = 1; i < grid->witness_count; i++)
        if (!follow(&grid->candidate, grid->witnesses[i]))
            return false;
    return true;
}

static void search(wave_grid_t *grid)
{
    double gap = INFINITY;
    double gap_tolerance = 0;
    for (size_t i = 1; i < grid->witness_count; i++) {
        const edge_t *pair = &grid->witnesses[i - 1];
        if ((double)(pair[1].time - pair[0].time) < gap) {
            gap = (double)(pair[1].time - pair[0].time);
            gap_tolerance = tolerance(pair[0], pair[1]);
        }
    }
    double finest = fmax(MIN_PERIOD_DIGITS * gap_tolerance, (double)grid->common_divisor);
    grid->state = FOLLOWING;
    for (unsigned divisor = 1; divisor <= MAX_DIVISOR && gap / divisor >= finest; divisor++) {
        grid->candidate.min_period =
            fmax((gap - gap_tolerance) / divisor, MIN_PERIOD_DIGITS * gap_tolerance);
        grid->candidate.max_period = (gap + gap_tolerance) / divisor;
        if (fits_witnesses(grid))
            return;
    }
    grid->state = NO_CANDIDATE;
}

static void reconsider(wave_grid_t *grid, edge_t before, edge_t edge)
{
    if (grid->witness_count + 2 > MAX_WITNESSES) {
        grid->state = NO_CANDIDATE;
        return;
    }
    if (grid->witnesses[grid->witness_count - 1].time != before.time)
        grid->witnesses[grid->witness_count++] = before;
    grid->witnesses[grid->witness_count++] = edge;
    search(grid);
}

void wave_grid_add(wave_grid_t *grid, wave_time_t time, wave_time_t digit)
{
    edge_t edge = {time, MAX(digit, 1)};
    if (grid->witness_count > 0) {
        wave_time_t gap = time - grid->last.time;
        if (gap <= 0)
            return;
        if (!grid->common_divisor || gap % grid->common_divisor != 0)
            grid->common_divisor = wave_gcd(grid->common_divisor, gap);
    }
    if (grid->state == GATHERING) {
        grid->witnesses[grid->witness_count++] = edge;
        if (grid->witness_count == FIRST_WITNESSES)
            search(grid);
    } else if (grid->candidate.min_period <= (double)grid->common_divisor) {
        /* The common divisor is itself a period that fits, so there is nothing to learn. */
        grid->candidate.last = edge;
    } else if (grid->state == FOLLOWING && !follow(&grid->candidate, edge)) {
        reconsider(grid, grid->last, edge);
    }
    grid->last = edge;
}

wave_time_t wave_grid_period(wave_grid_t *grid)
{
    if (grid->witness_count < 2)
        return MAX(grid->last.digit, 1);
    if (grid->state == GATHERING)
        search(grid);
    const candidate_t *candidate = &grid->candidate;
    if (grid->state == NO_CANDIDATE || candidate->min_period <= (double)grid->common_divisor)
        return grid->common_divisor;
    return llround((candidate->min_period + candidate->max_period) / 2);
}

wave_grid_t *wave_grid_new(void)
{
    return g_new0(wave_grid_t, 1);
}

void wave_grid_free(wave_grid_t *grid)
{
    g_free(grid);
}
