#include "lane.h"

/* No strip is thought to be so long that a frame takes this. */
#define LONGEST_FRAME (100 * WAVE_MS)

tally_t *ws_mild_tally(lane_t *lane, ws_kind_t kind)
{
    if (!lane->mild_tallies[kind])
        lane->mild_tallies[kind] = g_new0(tally_t, 1);
    return lane->mild_tallies[kind];
}

ws_place_t ws_place_of(const lane_t *lane, uint64_t index)
{
    const frame_t *frame = &lane->frame;
    if (index < frame->lead_bits)
        return (ws_place_t){frame->index, 0, (unsigned)index, frame->lead_region};
    index -= frame->lead_bits;
    unsigned led_bits = lane->result.led_bits;
    return (ws_place_t){frame->index, index / led_bits, (unsigned)(index % led_bits), WS_IN_LED};
}

void ws_record(lane_t *lane, tally_t *tally, uint64_t index, ws_instance_t instance, int64_t excess)
{
    instance.place = ws_place_of(lane, index);
    ws_tally_add(tally, &instance, index, excess, lane->trace);
}

void ws_frame_reset(lane_t *lane, uint64_t index)
{
    const ws_framing_t *head = &lane->result.head;
    lane->frame = (frame_t){.index = index, .lead_bits = head->bits, .lead_region = head->region};
}

/* `opening` is the frame's first MAX_FRAMING_BITS. */
void ws_frame_align(lane_t *lane, uint64_t bits, const uint8_t *opening, bool ends_cut)
{
    const ws_result_t *result = &lane->result;
    frame_t *frame = &lane->frame;
    unsigned head = result->head.bits;
    frame->starts_cut = true;
    if (!ends_cut && bits < result->trailer.bits) {
        frame->lead_region = WS_IN_CUT_LED;
        frame->lead_bits = bits;
        return;
    }
    bits -= ends_cut ? 0 : result->trailer.bits;
    if (head && bits >= head && (ends_cut || (bits - head) % result->led_bits == 0) &&
        ws_next_wrong_bit(&result->head, opening, 0) == head)
        return;

    frame->lead_region = WS_IN_CUT_LED;
    frame->lead_bits = ends_cut ? 0 : bits % result->led_bits;
    /* What is left of a head must not pass for LEDs too many. */
    uint64_t strip_bits = (uint64_t)result->leds * result->led_bits;
    if (strip_bits && bits > strip_bits && bits - strip_bits < head)
        frame->lead_bits = bits - strip_bits;
    frame->held_leds = (bits - frame->lead_bits) / result->led_bits;
    frame->held_ends_cut = ends_cut;
}

static void begin_frame(lane_t *lane)
{
    ws_result_t *result = &lane->result;
    if (!result->frames++) {
        result->first_frame_start = lane->pulse.rise;
        result->starts_cut = lane->frame.starts_cut;
    }
    result->last_frame_start = lane->pulse.rise;
    lane->pauses.frame = lane->pauses.long_ones = (frame_pauses_t){0};
    ws_pixels_begin_frame(lane);
    ws_expected_begin_frame(lane);
}

void ws_frame_add_bit(lane_t *lane, bool value)
{
    frame_t *frame = &lane->frame;
    if (!frame->bits)
        begin_frame(lane);
    if (frame->bits >= frame->lead_bits) {
        if (lane->makes_pixels)
            ws_pixels_add_bit(lane, value);
    } else if (frame->lead_region != WS_IN_CUT_LED) {
        ws_led_keep_bit(lane, value);
        if (lane->led.bits == frame->lead_bits) {
            ws_judge_framing(lane, &lane->result.head, 0);
            lane->led.bits = 0;
        }
    }
    frame->last_bits = frame->last_bits << 1 | value;
    frame->bits++;
}

/* Records a fault of the whole frame, at its last bit. */
static void record_frame(lane_t *lane, tally_t *tally, uint64_t bits, int64_t excess)
{
    ws_instance_t instance = {.time = lane->pulse.rise, .bits = bits};
    ws_record(lane, tally, lane->frame.bits - 1, instance, excess);
}

static uint64_t gcd(uint64_t a, uint64_t b)
{
    while (b) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static void judge_uncut_frame(lane_t *lane, uint64_t data_bits)
{
    ws_result_t *result = &lane->result;
    uint64_t leds = data_bits / result->led_bits;
    result->uncut_frames++;
    result->frame_bits_gcd = gcd(result->frame_bits_gcd, lane->frame.bits);
    if (lane->frame.bits < lane->frame.lead_bits)
        ws_record_short_framing(lane, &result->head, (unsigned)lane->frame.bits);
    if (data_bits % result->led_bits)
        record_frame(lane, ws_tally_of(lane, WS_PARTIAL_PIXEL), data_bits, 0);
    if (result->leds && leds != result->leds) {
        record_frame(lane, ws_tally_of(lane, WS_FRAME_LENGTH), data_bits,
                     ABS((int64_t)leds - result->leds));
    }
    record_frame(lane, ws_tally_of_length(lane, leds), data_bits, 0);
}

static void judge_cut_frame(lane_t *lane, uint64_t data_bits)
{
    const ws_result_t *result = &lane->result;
    /* A cut LED counts, unless it may be the end of a head. */
    uint64_t bits = data_bits + (result->head.bits ? 0 : lane->frame.lead_bits);
    if (result->leds && bits > (uint64_t)result->leds * result->led_bits) {
        record_frame(lane, ws_tally_of(lane, WS_FRAME_LENGTH), bits,
                     (int64_t)(bits / result->led_bits - result->leds));
    }
}

/* Of a frame that the capture's end cuts. With a given length, too long a frame is an error. */
static void judge_latch(lane_t *lane, uint64_t data_bits, uint64_t pause_step)
{
    const ws_result_t *result = &lane->result;
    wave_time_t duration = lane->pulse.rise - result->last_frame_start;
    bool is_unlike_earlier =
        result->frames == 1 || ((result->uncut_frames || duration >= LONGEST_FRAME) &&
                                lane->frame.bits > 2 * lane->longest_frame_bits);
    bool seems_many_frames = pause_step > result->led_bits && pause_step % result->led_bits == 0;
    if (result->leds || !is_unlike_earlier || (duration < LONGEST_FRAME && !seems_many_frames))
        return;
    ws_instance_t instance = {
        .time = result->last_frame_start, .value = duration, .bits = data_bits};
    instance.place = ws_place_of(lane, 0);
    ws_tally_add(ws_tally_of(lane, WS_NO_LATCH), &instance, 0, 0, NULL);
}

static void log_frame(lane_t *lane, bool is_cut, uint64_t pause_step)
{
    const frame_t *frame = &lane->frame;
    wave_time_t start = lane->result.last_frame_start;
    lane->last_place = ws_place_of(lane, frame->bits - 1);
    lane->longest_frame_bits = MAX(lane->longest_frame_bits, frame->bits);
    ws_history_add(&lane->history,
                   &(past_frame_t){start, lane->pulse.rise, frame->bits, frame->last_bits, is_cut});
    ws_lengths_add(lane, &(logged_frame_t){
                             .bits = frame->bits,
                             .start = start,
                             .last_bit = lane->pulse.rise,
                             .last_place = lane->last_place,
                             .last_pause_place = lane->pauses.frame.last_place,
                             .pause_step = pause_step,
                             .last_pause_time = lane->pauses.frame.last_time,
                             .is_cut = is_cut,
                         });
}

/* Takes the trailer off the bits that follow the frame's head, judges it, and returns the rest.
 *
 * Where the capture cuts the frame's end, only the strip's length can show that the trailer is all
 * there. Short of that it goes unjudged, and its length is allowed for. */
static uint64_t take_trailer(lane_t *lane, uint64_t bits, bool ends_cut)
{
    const ws_result_t *result = &lane->result;
    const ws_framing_t *trailer = &result->trailer;
    const frame_t *frame = &lane->frame;
    bool has_known_start = frame->lead_region != WS_IN_CUT_LED;
    uint64_t strip_bits = (uint64_t)result->leds * result->led_bits;
    bool is_whole = has_known_start && strip_bits && bits == strip_bits + trailer->bits;
    if (ends_cut && !is_whole)
        return bits - MIN(bits, trailer->bits);

    unsigned found = ws_trailer_bits_among(bits, result->led_bits, trailer->bits);
    uint64_t data_bits = bits - found;
    ws_pixels_release(lane, found);
    if (found < trailer->bits && !frame->starts_cut && frame->bits >= frame->lead_bits)
        ws_record_short_framing(lane, trailer, found);
    else if (found == trailer->bits && data_bits % result->led_bits == 0)
        ws_judge_framing(lane, trailer, frame->lead_bits + data_bits);
    ws_place_trailer_findings(lane, data_bits);
    return data_bits;
}

void ws_frame_end(lane_t *lane, bool ends_cut)
{
    ws_result_t *result = &lane->result;
    const frame_t *frame = &lane->frame;
    uint64_t data_bits = frame->bits - MIN(frame->bits, frame->lead_bits);
    if (result->trailer.bits)
        data_bits = take_trailer(lane, data_bits, ends_cut);
    uint64_t pause_step = ws_pauses_step(&lane->pauses, frame->bits);
    bool is_cut = frame->starts_cut || ends_cut;
    result->bits += frame->bits;
    result->pixels += lane->makes_pixels ? lane->led.index : data_bits / result->led_bits;
    result->spare_bits += data_bits % result->led_bits;
    result->spare_bits += frame->lead_region == WS_IN_CUT_LED ? frame->lead_bits : 0;
    result->ends_cut = ends_cut;
    result->pause_every_bits = pause_step ? pause_step : result->pause_every_bits;
    lane->is_length_confirmed |= data_bits == (uint64_t)result->leds * result->led_bits;
    if (is_cut)
        judge_cut_frame(lane, data_bits);
    else
        judge_uncut_frame(lane, data_bits);
    if (ends_cut)
        judge_latch(lane, data_bits, pause_step);
    log_frame(lane, is_cut, pause_step);
    ws_expected_end_frame(lane, ends_cut);
    ws_frame_reset(lane, frame->index + 1);
}
