/* Compares the bits of one lane in two streams. Frames are kept in step: where one is longer, its
 * rest is passed over, so that a lost LED does not make every later pixel differ. */
#include "steps.h"

#include <stdlib.h>

/* No part's 0 and 1 are meant to be closer than this, while its 0s from two drivers are. */
#define LEAST_BIT_SPACING (200 * WAVE_NS)
/* Sample times are rounded to picoseconds. */
#define ROUNDING 4
/* The clocks of two boards or analysers agree to better than one part in this many. */
#define CRYSTAL_PARTS 1000
#define NEITHER 2u

typedef struct {
    GArray *queue; /* of ws_bit_t */
    guint taken;
    bool ended;
    uint64_t frame_bits;
    wave_time_t latest_start;
    ws_color_t color; /* of the LED so far */
} side_t;

/* Successive bits of a frame that are each the same, within the allowance. */
typedef struct {
    int64_t bits;
    wave_time_t length[2];
    ws_difference_t at_start;
} run_t;

struct ws_matcher {
    side_t sides[2];
    const ws_diff_rules_t *rules;
    wave_time_t allowance;
    wave_time_t sampling_spread; /* how far two measurements of one time can lie apart */
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    unsigned channel_bits;
    unsigned head_bits, trailer_bits;
    wave_time_t least_reset;

    unsigned longer;   /* the side whose frame goes on alone, or NEITHER */
    bool is_cut_short; /* the other side's frame has ended only because its stream has */
    ws_difference_t length;
    bool has_value[2];
    bool has_unlike_pulses; /* of one value, yet as far apart as a 0 and a 1 */
    bool led_differs;
    ws_difference_t *awaits_colors;
    run_t run;
    ws_difference_t drift; /* its count is 0 if there is none */
    ws_lane_diff_t result;
};

wave_time_t ws_diff_allowance(const ws_stream_t streams[2], const ws_diff_rules_t *rules)
{
    wave_time_t resolutions = streams[0].info->resolution + streams[1].info->resolution;
    /* Even an exact stream has rounded times, once it has been stored as samples. */
    bool is_rounded =
        resolutions || streams[0].info->samplerate_hz || streams[1].info->samplerate_hz;
    return rules->tolerance + resolutions + (is_rounded ? ROUNDING : 0);
}

ws_matcher_t *ws_matcher_new(const ws_pair_t *pair, const ws_stream_t streams[2],
                             const ws_diff_rules_t *rules)
{
    const ledsim_chipset_t *chipset = &pair->chipset[0];
    ws_matcher_t *matcher = g_new(ws_matcher_t, 1);
    *matcher = (ws_matcher_t){
        .rules = rules,
        .allowance = ws_diff_allowance(streams, rules),
        .sampling_spread = ws_diff_allowance(streams, &(ws_diff_rules_t){0}),
        .channel_bits = chipset->bits_per_channel,
        .head_bits = ws_head_of(chipset).bits,
        .trailer_bits = ws_trailer_of(chipset).bits,
        .least_reset = chipset->reset_min_us * WAVE_US,
        .longer = NEITHER,
    };
    /* At one rate, a time comes out as one of two neighbouring counts of samples. */
    if (streams[0].info->resolution == streams[1].info->resolution)
        matcher->sampling_spread -= streams[0].info->resolution;
    ws_lane_diff_t *result = &matcher->result;
    result->channels =
        ledsim_order_parse(pair->order ? pair->order : chipset->order, matcher->channel_of);
    result->led_bits = result->channels * matcher->channel_bits;
    for (unsigned side = 0; side < 2; side++) {
        result->channel[side] = pair->channel[side];
        matcher->sides[side].queue = g_array_new(FALSE, FALSE, sizeof(ws_bit_t));
        matcher->sides[side].ended = pair->is_silent[side];
    }
    return matcher;
}

void ws_matcher_free(ws_matcher_t *matcher)
{
    g_array_unref(matcher->sides[0].queue);
    g_array_unref(matcher->sides[1].queue);
    g_free(matcher);
}

void ws_matcher_add(ws_matcher_t *matcher, unsigned side, const ws_bit_t *bits, size_t count)
{
    g_array_append_vals(matcher->sides[side].queue, bits, (guint)count);
}

void ws_matcher_end(ws_matcher_t *matcher, unsigned side)
{
    matcher->sides[side].ended = true;
}

static ws_difference_t *find(ws_lane_diff_t *result, ws_diff_kind_t kind)
{
    for (size_t i = 0; i < result->difference_count; i++)
        if (result->differences[i].kind == kind)
            return &result->differences[i];
    return NULL;
}

/* Counts it, and keeps it if it is the first of its kind. Gives the one that is kept. */
static ws_difference_t *record(ws_matcher_t *matcher, const ws_difference_t *difference)
{
    ws_lane_diff_t *result = &matcher->result;
    ws_difference_t *first = find(result, difference->kind);
    if (!first) {
        first = &result->differences[result->difference_count++];
        *first = *difference;
    }
    first->count++;
    return first;
}

/* At the bits taken last. */
static ws_difference_t difference_at(const ws_matcher_t *matcher, ws_diff_kind_t kind,
                                     const ws_bit_t *bit, int64_t in_a, int64_t in_b)
{
    return (ws_difference_t){
        .kind = kind,
        .place = bit->place,
        .time = {matcher->sides[0].latest_start, matcher->sides[1].latest_start},
        .value = {in_a, in_b},
    };
}

static bool differs(ws_matcher_t *matcher, wave_time_t in_a, wave_time_t in_b)
{
    wave_time_t change = llabs(in_a - in_b);
    if (change <= matcher->allowance)
        return false;
    matcher->result.largest_change = MAX(matcher->result.largest_change, change);
    return true;
}

/* A change of bit rate that is too small to show in any one pulse adds up along a frame. */
static void follow_drift(ws_matcher_t *matcher, const ws_bit_t *a, const ws_bit_t *b)
{
    run_t *run = &matcher->run;
    if (!run->bits++) {
        run->at_start = difference_at(matcher, WS_DIFF_TIMING, a, 0, 0);
        run->length[0] = run->length[1] = 0;
    }
    run->length[0] += a->high + a->low;
    run->length[1] += b->high + b->low;
    wave_time_t unexplained = llabs(run->length[0] - run->length[1]) - matcher->allowance -
                              run->length[0] / CRYSTAL_PARTS;
    if (unexplained <= 0 || unexplained / (2 * run->bits) < matcher->rules->tolerance ||
        (uint64_t)run->bits <= matcher->drift.count)
        return;
    /* The longest such run gives the best means. */
    matcher->drift = run->at_start;
    matcher->drift.measure = WS_TIME_PERIOD;
    matcher->drift.count = (uint64_t)run->bits;
    for (unsigned side = 0; side < 2; side++)
        matcher->drift.value[side] = run->length[side] / run->bits;
}

static void compare_times(ws_matcher_t *matcher, const ws_bit_t *a, const ws_bit_t *b)
{
    bool is_reset = a->ends_frame && b->ends_frame;
    bool low_counts = !a->low_is_cut && !b->low_is_cut && !(is_reset && matcher->rules->any_reset);
    bool high_differs = differs(matcher, a->high, b->high);
    bool low_differs = low_counts && differs(matcher, a->low, b->low);
    bool is_same = !high_differs && !low_differs;
    if (is_same && low_counts && !is_reset && matcher->sampling_spread)
        follow_drift(matcher, a, b);
    else
        matcher->run.bits = 0;
    if (is_same)
        return;
    ws_difference_t difference = high_differs
                                     ? difference_at(matcher, WS_DIFF_TIMING, a, a->high, b->high)
                                     : difference_at(matcher, WS_DIFF_TIMING, a, a->low, b->low);
    if (high_differs)
        difference.measure = a->value ? WS_TIME_T1H : WS_TIME_T0H;
    else if (is_reset)
        difference.measure = WS_TIME_RESET;
    else
        difference.measure = a->value ? WS_TIME_T1L : WS_TIME_T0L;
    record(matcher, &difference);
}

/* Whether the two bits are surely a 0 and a 1. */
static bool values_differ(ws_matcher_t *matcher, const ws_bit_t *a, const ws_bit_t *b)
{
    wave_time_t apart = llabs(a->high - b->high);
    matcher->has_value[a->value] = matcher->has_value[b->value] = true;
    if (a->value == b->value) {
        matcher->has_unlike_pulses |= apart > LEAST_BIT_SPACING + matcher->sampling_spread;
        return false;
    }
    if (apart > matcher->sampling_spread)
        return true;
    /* Pulses that are surely closer than a 0 and a 1 are one pulse near the border. */
    if (apart + matcher->sampling_spread > LEAST_BIT_SPACING)
        matcher->result.doubt = WS_DOUBT_UNSURE_BIT;
    return false;
}

static void note_changed_bit(ws_matcher_t *matcher, const ws_bit_t *a, const ws_bit_t *b)
{
    if (matcher->led_differs)
        return;
    matcher->led_differs = true;
    ws_difference_t difference = difference_at(matcher, WS_DIFF_PIXEL, a, a->value, b->value);
    ws_difference_t *first = record(matcher, &difference);
    matcher->awaits_colors = first->count == 1 ? first : NULL;
}

/* The bits of both streams are laid out as A's are. */
static void follow_led(ws_matcher_t *matcher, const ws_bit_t *const bits[2])
{
    const ws_place_t *place = &bits[0]->place;
    bool in_led = place->region == WS_IN_LED;
    for (unsigned side = 0; in_led && side < 2; side++) {
        uint8_t channel = matcher->channel_of[place->bit / matcher->channel_bits];
        uint16_t *value = &matcher->sides[side].color.channel[channel];
        *value =
            (uint16_t)((place->bit % matcher->channel_bits ? *value << 1 : 0) | bits[side]->value);
    }
    ws_difference_t *waiting = matcher->awaits_colors;
    if (waiting && in_led && place->bit + 1 == matcher->result.led_bits) {
        waiting->has_colors = true;
        waiting->color[0] = matcher->sides[0].color;
        waiting->color[1] = matcher->sides[1].color;
    }
}

static bool ends_frame_alone(const ws_matcher_t *matcher, const ws_bit_t *a, const ws_bit_t *b)
{
    /* One pause just at the reset's length can end a frame in only one of two samplings. */
    bool is_one_pause =
        !a->low_is_cut && !b->low_is_cut && llabs(a->low - b->low) <= matcher->sampling_spread;
    return a->ends_frame != b->ends_frame && !is_one_pause;
}

static uint64_t less_trailer(const ws_matcher_t *matcher, uint64_t bits)
{
    return bits - ws_trailer_bits_among(bits, matcher->result.led_bits, matcher->trailer_bits);
}

/* Only a frame's last bit shows which of its differences lie in the trailer. */
static void place_in_trailer(ws_matcher_t *matcher, const ws_bit_t *last)
{
    ws_lane_diff_t *result = &matcher->result;
    uint64_t bits = last->place.led * result->led_bits + last->place.bit + 1;
    uint64_t data_bits = less_trailer(matcher, bits);
    if (last->place.region != WS_IN_LED || data_bits % result->led_bits)
        return;
    for (size_t i = 0; i < result->difference_count; i++) {
        ws_difference_t *difference = &result->differences[i];
        if (difference->place.frame == last->place.frame)
            ws_place_in_trailer(&difference->place, data_bits, result->led_bits);
        difference->has_colors &= difference->place.region == WS_IN_LED;
    }
}

static void compare_bits(ws_matcher_t *matcher, const ws_bit_t *a, const ws_bit_t *b)
{
    if (a->place.bit == 0) {
        matcher->led_differs = false;
        matcher->awaits_colors = NULL;
    }
    ws_bit_t pulse_only = *a;
    if (ends_frame_alone(matcher, a, b)) {
        const ws_bit_t *last = a->ends_frame ? a : b;
        const ws_bit_t *other = a->ends_frame ? b : a;
        matcher->longer = a->ends_frame;
        matcher->is_cut_short =
            last->low_is_cut && last->low < matcher->least_reset && other->place.frame > 0;
        pulse_only.low_is_cut = true;
    } else if (a->ends_frame) {
        matcher->sides[0].frame_bits = matcher->sides[1].frame_bits = 0;
    }
    matcher->result.pulses_vary |= llabs(a->high - b->high) > ROUNDING ||
                                   (!a->ends_frame && llabs(a->low - b->low) > ROUNDING);
    if (values_differ(matcher, a, b)) {
        note_changed_bit(matcher, a, b);
        matcher->run.bits = 0;
    } else if (!matcher->rules->pixels_only) {
        compare_times(matcher, &pulse_only, b);
    }
    follow_led(matcher, (const ws_bit_t *[]){a, b});
    if (matcher->trailer_bits && a->ends_frame && b->ends_frame)
        place_in_trailer(matcher, a);
}

/* Takes a bit of a frame that has ended in the other stream. */
static void pass_over(ws_matcher_t *matcher, const ws_bit_t *bit)
{
    side_t *sides = matcher->sides;
    if (sides[matcher->longer].frame_bits == sides[!matcher->longer].frame_bits + 1)
        matcher->length = difference_at(matcher, WS_DIFF_FRAME_LENGTH, bit, 0, 0);
    if (!bit->ends_frame)
        return;
    for (unsigned side = 0; side < 2; side++) {
        uint64_t bits = sides[side].frame_bits;
        matcher->length.value[side] =
            (int64_t)less_trailer(matcher, bits - MIN(bits, matcher->head_bits));
        sides[side].frame_bits = 0;
    }
    if (!matcher->rules->common_frames || !matcher->is_cut_short)
        record(matcher, &matcher->length);
    matcher->longer = NEITHER;
}

static const ws_bit_t *take(side_t *side)
{
    const ws_bit_t *bit = &g_array_index(side->queue, ws_bit_t, side->taken++);
    side->frame_bits++;
    side->latest_start = bit->start;
    return bit;
}

/* A stream that ends during a pulse gives no bit that ends its frame. */
static bool stops_in_first_frame(const ws_matcher_t *matcher, unsigned side)
{
    const side_t *other = &matcher->sides[!side];
    return matcher->sides[side].frame_bits &&
           g_array_index(other->queue, ws_bit_t, other->taken).place.frame == 0;
}

/* False if it must wait for more bits. */
static bool step(ws_matcher_t *matcher)
{
    side_t *sides = matcher->sides;
    bool has[2] = {sides[0].taken < sides[0].queue->len, sides[1].taken < sides[1].queue->len};
    if (matcher->longer != NEITHER) {
        if (!has[matcher->longer])
            return false;
        pass_over(matcher, take(&sides[matcher->longer]));
    } else if (has[0] && has[1]) {
        compare_bits(matcher, take(&sides[0]), take(&sides[1]));
    } else if (has[0] != has[1] && sides[has[0]].ended) {
        if (matcher->rules->common_frames && stops_in_first_frame(matcher, has[0])) {
            matcher->longer = has[1];
            matcher->is_cut_short = false;
            return true;
        }
        const ws_bit_t *surplus = take(&sides[has[1]]);
        ws_difference_t difference = difference_at(matcher, WS_DIFF_FRAME_COUNT, surplus, 0, 0);
        record(matcher, &difference)->count = 1;
    } else {
        return false;
    }
    return true;
}

void ws_matcher_run(ws_matcher_t *matcher, size_t waiting[2])
{
    while (step(matcher))
        ;
    for (unsigned i = 0; i < 2; i++) {
        side_t *side = &matcher->sides[i];
        waiting[i] = side->queue->len - side->taken;
        if (side->taken && side->taken >= waiting[i]) {
            g_array_remove_range(side->queue, 0, side->taken);
            side->taken = 0;
        }
    }
}

ws_lane_diff_t ws_matcher_result(const ws_matcher_t *matcher, bool suits_chipset)
{
    ws_lane_diff_t result = matcher->result;
    bool border_is_proven = suits_chipset || (matcher->has_value[0] && matcher->has_value[1]);
    if (matcher->has_unlike_pulses && !border_is_proven)
        result.doubt = WS_DOUBT_NO_BORDER;
    if (matcher->drift.count && !find(&result, WS_DIFF_TIMING)) {
        result.differences[result.difference_count++] = matcher->drift;
    }
    return result;
}
