/* A first pass over each stream, which finds its lanes and how to read them. */
#include "steps.h"

#include <math.h>

#define DEFAULT_CHIPSET "ws2812"

/* Fewer pulses of one width than this, or than this share of all, may be faults. */
#define LEAST_PULSES 8
#define LEAST_SHARE 0.002
#define LEAST_CLEARING (100 * WAVE_NS)

bool ws_diff_feed(const ws_stream_t *stream, ws_checker_t *checker, ws_batch_t *batch,
                  GError **error)
{
    wave_sink_t *sink = ws_checker_sink(checker);
    if (!stream->read(stream->context, &batch->changes, &batch->count, error))
        return false;
    batch->ended = batch->count == 0;
    return batch->count ? sink->write(sink, batch->changes, batch->count, error)
                        : sink->end(sink, stream->end_time(stream->context), error);
}

bool ws_diff_begin(const ws_stream_t *stream, ws_checker_t *checker, GError **error)
{
    wave_sink_t *sink = ws_checker_sink(checker);
    return stream->rewind(stream->context, error) && sink->begin(sink, stream->info, error);
}

bool ws_diff_replay(const ws_stream_t *stream, ws_checker_t *checker, GError **error)
{
    bool ok = ws_diff_begin(stream, checker, error);
    for (ws_batch_t batch = {0}; ok && !batch.ended;)
        ok = ws_diff_feed(stream, checker, &batch, error);
    return ok;
}

/* It checks every channel as that part. */
static ws_checker_t *new_surveyor(const ws_stream_t *stream, const ledsim_chipset_t *chipset)
{
    size_t count = stream->info->channel_count;
    ws_lane_t *lanes = g_new(ws_lane_t, count);
    for (size_t i = 0; i < count; i++)
        lanes[i] = (ws_lane_t){.channel = i, .chipset = chipset};
    ws_checker_t *checker = ws_checker_new(lanes, count, &(ws_rules_t){0});
    g_free(lanes);
    return checker;
}

static GArray *find_lanes(const ws_stream_t *stream, const ws_checker_t *checker)
{
    GArray *lanes = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t i = 0; i < stream->info->channel_count; i++)
        if (stream->channels_chosen || ws_checker_result(checker, i)->signal == WS_SIGNAL_LED)
            g_array_append_val(lanes, i);
    return lanes;
}

static uint64_t least_pulses(const ws_result_t *lane)
{
    return (uint64_t)MAX(LEAST_PULSES, (double)lane->bits * LEAST_SHARE);
}

typedef struct {
    double count[2], mean_ns[2];
} split_t;

/* The split of the high times into short and long that sets them furthest apart (Otsu's). */
static split_t split_highs(const ws_histogram_t *histogram)
{
    const unsigned bins = WS_HISTOGRAM_BINS - 1;
    double count = 0;
    double sum = 0;
    for (unsigned ns = 0; ns < bins; ns = ws_histogram_next(histogram, ns + 1)) {
        count += (double)ws_histogram_at(histogram, ns);
        sum += (double)ws_histogram_at(histogram, ns) * ns;
    }
    split_t best = {0};
    double best_spread = 0;
    double below = 0;
    double below_sum = 0;
    for (unsigned ns = 0; ns < bins && below + (double)ws_histogram_at(histogram, ns) < count;
         ns++) {
        if (!ws_histogram_at(histogram, ns))
            continue;
        below += (double)ws_histogram_at(histogram, ns);
        below_sum += (double)ws_histogram_at(histogram, ns) * ns;
        split_t split = {{below, count - below},
                         {below_sum / below, (sum - below_sum) / (count - below)}};
        double spread = below * (count - below) * pow(split.mean_ns[1] - split.mean_ns[0], 2);
        if (spread > best_spread) {
            best_spread = spread;
            best = split;
        }
    }
    return best;
}

/* Whether the lane has pulses on both sides of the border, and none near it. */
static bool separates(const ws_result_t *lane, wave_time_t resolution)
{
    const ws_times_t *zeros = &lane->times[WS_TIME_T0H];
    const ws_times_t *ones = &lane->times[WS_TIME_T1H];
    return MIN(zeros->count, ones->count) >= least_pulses(lane) &&
           ones->min - zeros->max > resolution + LEAST_CLEARING;
}

/* The usual border if that works, or else halfway between the lane's two widths. 0 if it does not
 * plainly have two. */
static uint32_t evident_border_ns(const ws_result_t *lane, wave_time_t resolution, double *slack_ns)
{
    if (!lane || !lane->histogram)
        return 0;
    if (separates(lane, resolution))
        return lane->first_one_bin;
    split_t split = split_highs(lane->histogram);
    double apart_ns = split.mean_ns[1] - split.mean_ns[0];
    double least = (double)least_pulses(lane);
    if (MIN(split.count[0], split.count[1]) < least || apart_ns < split.mean_ns[0] / 2 ||
        apart_ns < 1.5 * (double)resolution / WAVE_NS)
        return 0;
    *slack_ns = apart_ns / 4;
    return (uint32_t)(split.mean_ns[0] + apart_ns / 2);
}

/* With the wrong border every bit may read alike, and any two frames would then be the same. */
static void fit_borders(ws_pair_t *pair, const ws_result_t *const results[2],
                        const ws_stream_t streams[2])
{
    uint32_t border_ns[2];
    double slack_ns[2] = {0};
    for (unsigned side = 0; side < 2; side++)
        border_ns[side] =
            evident_border_ns(results[side], streams[side].info->resolution, &slack_ns[side]);
    for (unsigned side = 0; side < 2; side++) {
        ledsim_chipset_t *chipset = &pair->chipset[side];
        unsigned from = border_ns[side] ? side : !side;
        double usual_ns = (chipset->t0h.max_ns + chipset->t1h.min_ns) / 2.0;
        if (!border_ns[from] || fabs(usual_ns - border_ns[from]) <= slack_ns[from])
            continue;
        chipset->t0h =
            (ledsim_window_t){MIN(chipset->t0h.min_ns, border_ns[from]), border_ns[from]};
        chipset->t1h = (ledsim_window_t){border_ns[from], 0};
    }
}

typedef struct {
    const ws_stream_t *streams;
    ledsim_chipset_t chipset[2]; /* idling low, and high */
    ws_checker_t *checker[2][2]; /* by idle level and stream; made when first needed */
} surveys_t;

static bool look_up(surveys_t *surveys, bool idles_high, const ws_pair_t *pair,
                    const ws_result_t *results[2], GError **error)
{
    for (unsigned side = 0; side < 2; side++) {
        ws_checker_t **checker = &surveys->checker[idles_high][side];
        if (!*checker) {
            *checker = new_surveyor(&surveys->streams[side], &surveys->chipset[idles_high]);
            if (!ws_diff_replay(&surveys->streams[side], *checker, error))
                return false;
        }
        bool present = pair->channel[side] != WS_NO_CHANNEL;
        results[side] = present ? ws_checker_result(*checker, pair->channel[side]) : NULL;
    }
    return true;
}

static bool set_up_pair(surveys_t *surveys, const ws_diff_rules_t *rules, size_t index,
                        ws_pair_t *pair, GError **error)
{
    const ws_result_t *results[2];
    if (!look_up(surveys, false, pair, results, error))
        return false;
    bool idles_high = true;
    for (unsigned side = 0; side < 2; side++) {
        pair->is_silent[side] = !results[side] || !results[side]->edges;
        idles_high &= pair->is_silent[side] || ws_finding(results[side], WS_INVERTED);
    }
    ws_lane_t lane = rules->lane ? rules->lane(rules->context, index)
                                 : (ws_lane_t){.chipset = &surveys->chipset[idles_high]};
    pair->chipset[0] = pair->chipset[1] = *lane.chipset;
    pair->order = lane.order;
    if (rules->lane)
        return true;
    if (!look_up(surveys, idles_high, pair, results, error))
        return false;
    fit_borders(pair, results, surveys->streams);
    return true;
}

/* The streams are read in step, so that the same pass finds their twins. */
static bool survey_both(surveys_t *surveys, ws_twins_t *twins, GError **error)
{
    const ws_stream_t *streams = surveys->streams;
    ws_checker_t **checkers = surveys->checker[0];
    for (unsigned side = 0; side < 2; side++) {
        checkers[side] = new_surveyor(&streams[side], &surveys->chipset[0]);
        if (!ws_diff_begin(&streams[side], checkers[side], error))
            return false;
    }
    ws_batch_t batches[2] = {{0}};
    while (!batches[0].ended || !batches[1].ended) {
        unsigned side = batches[0].ended || batches[0].count;
        if (!ws_diff_feed(&streams[side], checkers[side], &batches[side], error))
            return false;
        ws_twins_compare(twins, batches);
    }
    return true;
}

static GArray *find_pairs(surveys_t *surveys, const ws_diff_rules_t *rules, GError **error)
{
    const ws_stream_t *streams = surveys->streams;
    g_autoptr(ws_twins_t) twins = ws_twins_new(streams);
    if (!survey_both(surveys, twins, error))
        return NULL;
    g_autoptr(GArray) lanes_a = find_lanes(&streams[0], surveys->checker[0][0]);
    g_autoptr(GArray) lanes_b = find_lanes(&streams[1], surveys->checker[0][1]);
    g_autoptr(GArray) pairs =
        ws_diff_pair(streams, (GArray *[]){lanes_a, lanes_b}, rules->pairs_in_order);
    for (guint i = 0; i < pairs->len; i++) {
        ws_pair_t *pair = &g_array_index(pairs, ws_pair_t, i);
        if (!set_up_pair(surveys, rules, i, pair, error))
            return NULL;
        pair->is_twin = ws_are_twins(twins, pair->channel);
    }
    return g_steal_pointer(&pairs);
}

GArray *ws_diff_survey(const ws_stream_t streams[2], const ws_diff_rules_t *rules, GError **error)
{
    const ledsim_chipset_t *usual = ledsim_chipset_find(DEFAULT_CHIPSET);
    surveys_t surveys = {.streams = streams, .chipset = {*usual, *usual}};
    surveys.chipset[1].idles_high = true;
    GArray *pairs = find_pairs(&surveys, rules, error);
    for (unsigned i = 0; i < 4; i++)
        g_clear_pointer(&surveys.checker[i / 2][i % 2], ws_checker_free);
    return pairs;
}
