#include "wave/threshold.h"

#include <math.h>
#include <string.h>

/* The histogram's bins are a float's leading bits: 128 to the octave from 2^-12 V to 2^20 V, for
 * each sign. So it needs no range beforehand, and a spike does not blur it. */
#define BIN_SHIFT 16
#define FIRST_BIN_BITS ((127 - 12) << 7)
#define SIDE_BINS (32 << 7)
#define BINS (2 * SIDE_BINS)

/* No logic family swings less. A smaller swing counts only if it is clean, as when the scope was
 * not told of a 10:1 probe. */
#define LOGIC_SWING_VOLTS 1.0
#define MIN_SWING_VOLTS 0.15
/* The least ratio of the swing to the spread about the two levels. Gaussian noise that is split at
 * its mean gives 2.9. */
#define LOGIC_SIGNAL_TO_NOISE 3.5
#define SMALL_SWING_SIGNAL_TO_NOISE 8.0
#define USUAL_SWING_VOLTS 3.3
#define HYSTERESIS 0.1 /* of the swing, either side of the middle */

struct wave_levels {
    uint64_t bins[BINS];
    uint64_t count;
    uint64_t under_range, over_range; /* not in the bins or the count */
    uint64_t steps;                   /* samples that differ from the one before */
    float min_step;                   /* one step of the ADC, if the trace has any noise */
    float last;
};

/* The samples on either side of a cut, as two levels. */
typedef struct {
    double low, high; /* medians */
    double spread;    /* the mean distance from them */
    uint64_t minority;
} split_t;

wave_levels_t *wave_levels_new(void)
{
    wave_levels_t *levels = g_new0(wave_levels_t, 1);
    levels->min_step = INFINITY;
    return levels;
}

void wave_levels_free(wave_levels_t *levels)
{
    g_free(levels);
}

static int bin_of(float volts)
{
    uint32_t bits = 0;
    memcpy(&bits, &volts, sizeof bits);
    int size = CLAMP((int)((bits & INT32_MAX) >> BIN_SHIFT) - FIRST_BIN_BITS, 0, SIDE_BINS - 1);
    return volts < 0 ? SIDE_BINS - 1 - size : SIDE_BINS + size;
}

static double volts_of(int bin)
{
    int size = bin < SIDE_BINS ? SIDE_BINS - 1 - bin : bin - SIDE_BINS;
    uint32_t bits = (uint32_t)(size + FIRST_BIN_BITS) << BIN_SHIFT | 1u << (BIN_SHIFT - 1);
    float volts = 0;
    memcpy(&volts, &bits, sizeof volts);
    return bin < SIDE_BINS ? -volts : volts;
}

void wave_levels_add(wave_levels_t *levels, const float *volts, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(volts[i])) {
            levels->under_range += volts[i] < 0;
            levels->over_range += volts[i] > 0;
            continue;
        }
        float step = levels->count++ ? fabsf(volts[i] - levels->last) : 0;
        levels->steps += step > 0;
        if (step > 0 && step < levels->min_step)
            levels->min_step = step;
        levels->last = volts[i];
        levels->bins[bin_of(volts[i])]++;
    }
}

/* The sample that has `rank` others below it. */
static double volts_at_rank(const wave_levels_t *levels, uint64_t rank)
{
    int bin = 0;
    for (; bin < BINS - 1 && rank >= levels->bins[bin]; bin++)
        rank -= levels->bins[bin];
    return volts_of(bin);
}

static split_t split_at(const wave_levels_t *levels, double cut)
{
    int first_high = bin_of((float)cut);
    uint64_t below = 0;
    for (int bin = 0; bin < first_high; bin++)
        below += levels->bins[bin];
    uint64_t above = levels->count - below;
    if (!below || !above)
        return (split_t){.low = cut, .high = cut};
    split_t split = {.low = volts_at_rank(levels, below / 2),
                     .high = volts_at_rank(levels, below + above / 2),
                     .minority = MIN(below, above)};
    for (int bin = 0; bin < BINS; bin++) {
        if (!levels->bins[bin])
            continue;
        double distance = fabs(volts_of(bin) - (bin < first_high ? split.low : split.high));
        split.spread += fmin(distance, split.high - split.low) * (double)levels->bins[bin];
    }
    split.spread /= (double)levels->count;
    return split;
}

/* Moves the cut until it lies midway between the medians on its two sides. This is k-medians
 * clustering with k = 2. */
static split_t converge(const wave_levels_t *levels, double cut)
{
    split_t split = {0};
    for (int round = 0; round < 16; round++) {
        split = split_at(levels, cut);
        double middle = (split.low + split.high) / 2;
        if (middle == cut)
            break;
        cut = middle;
    }
    return split;
}

/* Grades a split: 0 for noise, 1 for a small but clean swing, and 2 for the swing of a logic
 * family. */
static int grade(const wave_levels_t *levels, split_t split)
{
    double swing = split.high - split.low;
    if (swing >= LOGIC_SWING_VOLTS)
        return swing >= LOGIC_SIGNAL_TO_NOISE * split.spread ? 2 : 0;
    /* A quiet input flickers between neighbouring codes, a sample or two at a time. */
    bool flickers = swing < 2.5 * levels->min_step && split.minority < 2 * levels->steps;
    return swing >= MIN_SWING_VOLTS && swing >= SMALL_SWING_SIGNAL_TO_NOISE * split.spread &&
           !flickers;
}

/* Real pulses may be a millionth of the samples, and so may stray spikes. So this starts from the
 * middle of the range several times, each time with more outliers trimmed from both ends. Of the
 * best-graded splits, it keeps the one whose rarer level has the most samples. */
static bool find_levels(const wave_levels_t *levels, split_t *best)
{
    int best_grade = 0;
    for (uint64_t ends = 0; 2 * ends < levels->count; ends = 4 * ends + 1) {
        double bottom = volts_at_rank(levels, ends);
        double top = volts_at_rank(levels, levels->count - 1 - ends);
        split_t split = converge(levels, (bottom + top) / 2);
        int split_grade = grade(levels, split);
        if (split_grade > best_grade ||
            (split_grade == best_grade && split.minority > best->minority)) {
            *best = split;
            best_grade = split_grade;
        }
    }
    return best_grade > 0;
}

static wave_threshold_t around(double middle, double band)
{
    return (wave_threshold_t){
        .low = (float)(middle - band), .middle = (float)middle, .high = (float)(middle + band)};
}

/* Where the scope's range cut off every pulse, the samples within it are only noise. Those past it
 * are taken to lie at least a logic swing from the usual voltage. */
static wave_levels_t *with_clipped_samples(const wave_levels_t *seen)
{
    wave_levels_t *levels = g_memdup2(seen, sizeof *seen);
    double bottom = 0;
    double top = USUAL_SWING_VOLTS;
    if (seen->count) {
        double usual = volts_at_rank(seen, seen->count / 2);
        bottom = fmin(volts_at_rank(seen, 0), usual - USUAL_SWING_VOLTS);
        top = fmax(volts_at_rank(seen, seen->count - 1), usual + USUAL_SWING_VOLTS);
    }
    levels->bins[bin_of((float)bottom)] += seen->under_range;
    levels->bins[bin_of((float)top)] += seen->over_range;
    levels->count += seen->under_range + seen->over_range;
    return levels;
}

wave_threshold_t wave_levels_threshold(const wave_levels_t *seen,
                                       const wave_read_options_t *options)
{
    g_autoptr(wave_levels_t) levels = with_clipped_samples(seen);
    split_t split = {0};
    if (options->has_threshold) {
        double middle = CLAMP(options->threshold_volts, -1e30, 1e30);
        split = split_at(levels, middle);
        double room = fmin(split.high - middle, middle - split.low) / 2;
        return around(middle, fmax(0, fmin(HYSTERESIS * (split.high - split.low), room)));
    }
    if (find_levels(levels, &split))
        return around((split.low + split.high) / 2, HYSTERESIS * (split.high - split.low));
    wave_threshold_t constant = {.low = NAN, .middle = NAN, .high = NAN, .started = true};
    if (levels->count) {
        constant.is_high = volts_at_rank(levels, levels->count / 2) >= LOGIC_SWING_VOLTS;
        constant.swing =
            (float)(volts_at_rank(levels, levels->count - 1) - volts_at_rank(levels, 0));
    }
    return constant;
}

void wave_threshold_add_note(const wave_threshold_t *threshold, const char *name, GPtrArray *notes)
{
    if (threshold->swing > LOGIC_SWING_VOLTS)
        g_ptr_array_add(notes, g_strdup_printf("%s swings by %.3g V but has no two levels, so it "
                                               "is read as constant. --threshold sets a level.",
                                               name, threshold->swing));
}

static bool has_crossed(const wave_threshold_t *threshold, float volts)
{
    return threshold->is_high ? volts < threshold->middle : volts > threshold->middle;
}

static bool is_in_band(const wave_threshold_t *threshold, float volts)
{
    return volts > threshold->low && volts < threshold->high;
}

void wave_threshold_apply(wave_threshold_t *threshold, const float *volts, size_t count,
                          size_t available, uint8_t *high)
{
    for (size_t i = 0; !threshold->started && i < available; i++) {
        threshold->started = !isnan(volts[i]);
        threshold->is_high = volts[i] > threshold->middle;
    }
    size_t ahead = 0; /* where the last look ahead ended without an edge */
    for (size_t i = 0; i < count; i++) {
        if (i >= ahead && has_crossed(threshold, volts[i])) {
            ahead = i;
            while (ahead < available && has_crossed(threshold, volts[ahead]) &&
                   is_in_band(threshold, volts[ahead]))
                ahead++;
            threshold->is_high ^= ahead < available && has_crossed(threshold, volts[ahead]);
        }
        high[i] = threshold->is_high;
    }
}
