/* Reads two streams in step, and gives each lane its verdict.
 *
 * A bit waits in memory until its counterpart comes. Where lanes drift apart in a way that no one
 * pace of reading can follow, the lanes that wait most are put off to another pass. */
#include "steps.h"

#include <stdlib.h>
#include <string.h>

#define MOST_WAITING_BITS 200000u

typedef struct {
    ws_lane_diff_t diff;
    wave_time_t first_pulse[2];
    bool too_coarse;
    bool done;
} outcome_t;

typedef struct pass pass_t;

typedef struct {
    pass_t *pass;
    unsigned side;
    ws_checker_t *checker;
    ws_batch_t batch;
    size_t waiting;
} reading_t;

struct pass {
    const ws_stream_t *streams;
    const ws_diff_rules_t *rules;
    size_t lane_count;
    ws_matcher_t **matchers; /* NULL for a lane that is done, or put off */
    reading_t readings[2];
};

const char *ws_diff_kind_name(ws_diff_kind_t kind)
{
    static const char *const names[WS_DIFF_KIND_COUNT] = {
        [WS_DIFF_NO_DATA] = "no-data",
        [WS_DIFF_IDLE_LEVEL] = "idle-level",
        [WS_DIFF_START_LEVEL] = "start-level",
        [WS_DIFF_SKEW] = "skew",
        [WS_DIFF_TIMING] = "timing",
        [WS_DIFF_PIXEL] = "pixel",
        [WS_DIFF_FRAME_LENGTH] = "frame-length",
        [WS_DIFF_FRAME_COUNT] = "frame-count",
        [WS_DIFF_END_LEVEL] = "end-level",
    };
    return names[kind];
}

static void hear_bits(void *context, size_t lane, const ws_bit_t *bits, size_t count)
{
    const reading_t *reading = context;
    if (reading->pass->matchers[lane])
        ws_matcher_add(reading->pass->matchers[lane], reading->side, bits, count);
}

/* It decodes only the lanes that have a matcher. */
static ws_checker_t *new_checker(const pass_t *pass, unsigned side, const ws_pair_t *pairs,
                                 const ws_rules_t *rules)
{
    g_autoptr(GArray) lanes = g_array_new(FALSE, FALSE, sizeof(ws_lane_t));
    for (size_t i = 0; i < pass->lane_count; i++) {
        ws_lane_t lane = {.channel = pass->matchers[i] ? pairs[i].channel[side] : WS_NO_CHANNEL,
                          .chipset = &pairs[i].chipset[side],
                          .order = pairs[i].order};
        g_array_append_val(lanes, lane);
    }
    return ws_checker_new((const void *)lanes->data, lanes->len, rules);
}

static bool begin_reading(pass_t *pass, unsigned side, const ws_pair_t *pairs, GError **error)
{
    reading_t *reading = &pass->readings[side];
    ws_rules_t rules = {.listener = {.bits = hear_bits, .context = reading}};
    *reading = (reading_t){pass, side, new_checker(pass, side, pairs, &rules), {0}, 0};
    return ws_diff_begin(&pass->streams[side], reading->checker, error);
}

/* No bit of a twin can differ, so its matcher hears none. One stream gives the counts of both. */
static bool read_twins(pass_t *pass, const ws_pair_t *pairs, GError **error)
{
    pass->readings[0].checker = new_checker(pass, 0, pairs, &(ws_rules_t){0});
    return ws_diff_replay(&pass->streams[0], pass->readings[0].checker, error);
}

/* False if it had to put off a lane. The last lane is always kept: reading can follow that. */
static bool run_matchers(pass_t *pass)
{
    size_t live = 0;
    size_t worst = 0;
    size_t worst_waiting = 0;
    pass->readings[0].waiting = pass->readings[1].waiting = 0;
    for (size_t i = 0; i < pass->lane_count; i++) {
        if (!pass->matchers[i])
            continue;
        size_t waiting[2];
        ws_matcher_run(pass->matchers[i], waiting);
        live++;
        pass->readings[0].waiting += waiting[0];
        pass->readings[1].waiting += waiting[1];
        if (waiting[0] + waiting[1] > worst_waiting) {
            worst = i;
            worst_waiting = waiting[0] + waiting[1];
        }
    }
    if (live < 2 || pass->readings[0].waiting + pass->readings[1].waiting <= MOST_WAITING_BITS)
        return true;
    g_clear_pointer(&pass->matchers[worst], ws_matcher_free);
    return false;
}

static bool read_in_step(pass_t *pass, GError **error)
{
    reading_t *readings = pass->readings;
    while (!readings[0].batch.ended || !readings[1].batch.ended) {
        unsigned side = readings[0].batch.ended ||
                        (!readings[1].batch.ended && readings[1].waiting < readings[0].waiting);
        reading_t *reading = &readings[side];
        if (!ws_diff_feed(&pass->streams[side], reading->checker, &reading->batch, error))
            return false;
        for (size_t i = 0; reading->batch.ended && i < pass->lane_count; i++)
            if (pass->matchers[i])
                ws_matcher_end(pass->matchers[i], side);
        while (!run_matchers(pass))
            ;
    }
    return true;
}

/* Of a kind that has no place among the bits. */
static void insert_difference(ws_lane_diff_t *lane, size_t at, ws_diff_kind_t kind, int64_t in_a,
                              int64_t in_b)
{
    if (in_a == in_b)
        return;
    ws_difference_t *list = lane->differences;
    memmove(list + at + 1, list + at, (lane->difference_count++ - at) * sizeof *list);
    list[at] = (ws_difference_t){.kind = kind, .count = 1, .value = {in_a, in_b}};
}

/* With common frames, where a stream ends says nothing of the line, unless it is stuck there and
 * the other stream has come as far. */
static bool end_level(const pass_t *pass, const ws_result_t *const results[2], unsigned side,
                      bool idle)
{
    bool counts = !pass->rules->common_frames || (ws_finding(results[side], WS_STUCK_HIGH) &&
                                                  results[side]->frames <= results[!side]->frames);
    return counts ? results[side]->ends_high : idle;
}

static void compare_levels(const pass_t *pass, const ws_pair_t *pair,
                           const ws_result_t *const results[2], ws_lane_diff_t *lane)
{
    bool idle[2];
    bool start[2];
    for (unsigned side = 0; side < 2; side++) {
        const wave_channel_t *channel = &pass->streams[side].info->channels[pair->channel[side]];
        idle[side] = pair->chipset[side].idles_high != !!ws_finding(results[side], WS_INVERTED);
        start[side] = channel->starts_unknown ? idle[side] : channel->starts_high;
    }
    if (idle[0] != idle[1]) {
        lane->difference_count = 0;
        insert_difference(lane, 0, WS_DIFF_IDLE_LEVEL, idle[0], idle[1]);
    } else if (!pass->rules->pixels_only) {
        insert_difference(lane, 0, WS_DIFF_START_LEVEL, start[0], start[1]);
        insert_difference(lane, lane->difference_count, WS_DIFF_END_LEVEL,
                          end_level(pass, results, 0, idle[0]),
                          end_level(pass, results, 1, idle[1]));
    }
}

/* Whether the lane's usual pulses could fall between samples this far apart. */
static bool is_finer_than(const ws_result_t *lane, wave_time_t sample)
{
    for (ws_time_kind_t kind = WS_TIME_T0H; kind <= WS_TIME_T1L; kind++) {
        if (lane->times[kind].count && ws_mean(&lane->times[kind]) < sample - WAVE_NS)
            return true;
    }
    return false;
}

static uint64_t unknown_levels(const ws_result_t *lane)
{
    const ws_finding_t *unknown = ws_finding(lane, WS_UNKNOWN_LEVEL);
    return unknown ? unknown->count : 0;
}

static outcome_t conclude_lane(const pass_t *pass, size_t index, const ws_pair_t *pair)
{
    const ws_result_t *results[2];
    bool suits_chipset = pass->rules->lane;
    for (unsigned side = 0; side < 2; side++) {
        results[side] = ws_checker_result(pass->readings[pair->is_twin ? 0 : side].checker, index);
        suits_chipset &= !ws_finding(results[side], WS_T0H) && !ws_finding(results[side], WS_T1H);
    }
    outcome_t outcome = {ws_matcher_result(pass->matchers[index], suits_chipset), .done = true};
    ws_lane_diff_t *lane = &outcome.diff;
    for (unsigned side = 0; side < 2; side++) {
        const ws_result_t *result = results[side];
        lane->frames[side] = result->frames;
        lane->bits[side] = result->bits;
        lane->starts_cut[side] = result->starts_cut;
        lane->ends_cut[side] = result->ends_cut;
        outcome.first_pulse[side] = result->first_frame_start;
        outcome.too_coarse |=
            result->too_coarse || is_finer_than(results[!side], result->resolution);
        if (result->unsure_bits && lane->pulses_vary && lane->doubt == WS_DOUBT_NONE)
            lane->doubt = WS_DOUBT_UNSURE_BIT;
        const ws_finding_t *unknown = ws_finding(result, WS_UNKNOWN_LEVEL);
        if (unknown && (unknown->is_error || unknown->count != unknown_levels(results[!side])))
            lane->doubt = WS_DOUBT_UNKNOWN_LEVEL;
        for (size_t i = 0; i < lane->difference_count; i++)
            if (lane->differences[i].kind == WS_DIFF_FRAME_COUNT)
                lane->differences[i].value[side] = (int64_t)result->frames;
    }
    bool has_channels = pair->channel[0] != WS_NO_CHANNEL && pair->channel[1] != WS_NO_CHANNEL;
    if (has_channels && !lane->bits[0] == !lane->bits[1]) {
        compare_levels(pass, pair, results, lane);
    } else {
        lane->difference_count = 1;
        lane->differences[0] = (ws_difference_t){
            WS_DIFF_NO_DATA, 1, .value = {(int64_t)lane->bits[0], (int64_t)lane->bits[1]}};
    }
    return outcome;
}

/* Settles at least one of the twins, or else of the other lanes, that are not done. */
static bool run_pass(const ws_stream_t streams[2], const ws_diff_rules_t *rules,
                     const GArray *pair_list, bool of_twins, outcome_t *outcomes, GError **error)
{
    const ws_pair_t *pairs = &g_array_index(pair_list, ws_pair_t, 0);
    ws_matcher_t **matchers = g_new0(ws_matcher_t *, pair_list->len);
    pass_t pass = {streams, rules, pair_list->len, matchers, {{0}}};
    for (size_t i = 0; i < pass.lane_count; i++) {
        if (!outcomes[i].done && pairs[i].is_twin == of_twins)
            matchers[i] = ws_matcher_new(&pairs[i], streams, rules);
    }
    bool ok = of_twins ? read_twins(&pass, pairs, error)
                       : begin_reading(&pass, 0, pairs, error) &&
                             begin_reading(&pass, 1, pairs, error) && read_in_step(&pass, error);
    for (size_t i = 0; i < pass.lane_count; i++) {
        if (ok && matchers[i])
            outcomes[i] = conclude_lane(&pass, i, &pairs[i]);
        g_clear_pointer(&matchers[i], ws_matcher_free);
    }
    for (unsigned side = 0; side < 2; side++)
        g_clear_pointer(&pass.readings[side].checker, ws_checker_free);
    g_free(matchers);
    return ok;
}

static bool has_pulses_in_both(const outcome_t *outcome)
{
    return outcome->diff.bits[0] && outcome->diff.bits[1];
}

static void compare_starts(outcome_t *outcomes, size_t count, wave_time_t allowance, bool counts)
{
    wave_time_t earliest[2] = {WAVE_MAX_TIME, WAVE_MAX_TIME};
    for (size_t i = 0; i < count; i++)
        for (unsigned side = 0; has_pulses_in_both(&outcomes[i]) && side < 2; side++)
            earliest[side] = MIN(earliest[side], outcomes[i].first_pulse[side]);
    for (size_t i = 0; i < count; i++) {
        wave_time_t in_a = outcomes[i].first_pulse[0] - earliest[0];
        wave_time_t in_b = outcomes[i].first_pulse[1] - earliest[1];
        if (!has_pulses_in_both(&outcomes[i]) || llabs(in_b - in_a) <= allowance)
            continue;
        outcomes[i].diff.skew = in_b - in_a;
        if (counts)
            insert_difference(&outcomes[i].diff, 0, WS_DIFF_SKEW, in_a, in_b);
    }
}

/* Whether the lane stops in that stream while another goes on, which elsewhere it keeps up with.
 * The stream's end may come between a lane's frame and that of one which starts later. */
static bool falls_silent(const outcome_t *lane, unsigned side, const outcome_t *outcomes,
                         size_t count, wave_time_t allowance)
{
    for (const outcome_t *other = outcomes; other < outcomes + count; other++) {
        bool starts_later = lane->first_pulse[side] > other->first_pulse[side] + allowance;
        if (other->diff.frames[side] > lane->diff.frames[side] + starts_later &&
            other->diff.frames[!side] <= lane->diff.frames[!side])
            return true;
    }
    return false;
}

static void forgive_frame_counts(outcome_t *outcomes, size_t count, wave_time_t allowance)
{
    for (size_t i = 0; i < count; i++) {
        ws_lane_diff_t *lane = &outcomes[i].diff;
        unsigned fewer = lane->frames[1] < lane->frames[0];
        if (falls_silent(&outcomes[i], fewer, outcomes, count, allowance))
            continue;
        size_t kept = 0;
        for (size_t k = 0; k < lane->difference_count; k++) {
            if (lane->differences[k].kind != WS_DIFF_FRAME_COUNT)
                lane->differences[kept++] = lane->differences[k];
        }
        lane->difference_count = kept;
    }
}

static void give_verdict(outcome_t *outcome)
{
    ws_lane_diff_t *lane = &outcome->diff;
    /* What differs in a stream that lacks pulses says nothing of the signal. */
    if (outcome->too_coarse && (lane->difference_count || lane->pulses_vary) &&
        has_pulses_in_both(outcome)) {
        lane->difference_count = 0;
        lane->doubt = WS_DOUBT_TOO_COARSE;
    }
    if (lane->difference_count)
        lane->verdict = WS_FAIL;
    else
        lane->verdict = lane->doubt == WS_DOUBT_NONE ? WS_PASS : WS_INCONCLUSIVE;
}

GArray *ws_diff(const ws_stream_t streams[2], const ws_diff_rules_t *rules, GError **error)
{
    g_autoptr(GArray) pairs = ws_diff_survey(streams, rules, error);
    if (!pairs)
        return NULL;
    g_autoptr(GArray) outcome_list = g_array_new(FALSE, TRUE, sizeof(outcome_t));
    outcome_t *outcomes = (outcome_t *)g_array_set_size(outcome_list, pairs->len)->data;
    for (guint i = 0; i < pairs->len; i++)
        while (!outcomes[i].done)
            if (!run_pass(streams, rules, pairs, g_array_index(pairs, ws_pair_t, i).is_twin,
                          outcomes, error))
                return NULL;
    wave_time_t allowance = ws_diff_allowance(streams, rules);
    if (!rules->pixels_only)
        compare_starts(outcomes, pairs->len, allowance, rules->skew_counts);
    if (rules->common_frames)
        forgive_frame_counts(outcomes, pairs->len, allowance);

    GArray *lanes = g_array_new(FALSE, FALSE, sizeof(ws_lane_diff_t));
    for (guint i = 0; i < pairs->len; i++) {
        give_verdict(&outcomes[i]);
        g_array_append_val(lanes, outcomes[i].diff);
    }
    return lanes;
}
