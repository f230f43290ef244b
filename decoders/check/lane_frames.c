#include "lane.h"

/* Frames of any further length share one tally, and are never the usual ones. */
#define MAX_LENGTHS 256

static unsigned preamble_bits(const lane_t *lane)
{
    return 16u * lane->result.chipset->preamble.length;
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
    lane->frame =
        (frame_t){.index = index, .lead_bits = preamble_bits(lane), .lead_region = WS_IN_PREAMBLE};
}

/* The bits of a preamble that are wrong. Its last bit is the lowest. */
static uint64_t preamble_errors(const ledsim_preamble_t *preamble, uint64_t bits)
{
    unsigned half = 8u * preamble->length;
    uint64_t fixed = 0;
    uint64_t free_bits = 0;
    for (unsigned i = 0; i < preamble->length; i++) {
        fixed = fixed << 8 | preamble->bytes[i];
        free_bits = free_bits << 8 | preamble->free_bits[i];
    }
    uint64_t settings = (fixed & ~free_bits) | (bits >> half & free_bits);
    uint64_t complement = ~settings & ((UINT64_C(1) << half) - 1);
    return bits ^ (settings << half | complement);
}

/* `opening` is the frame's first 64 bits, the first one highest. */
void ws_frame_align(lane_t *lane, uint64_t bits, uint64_t opening, bool ends_cut)
{
    frame_t *frame = &lane->frame;
    unsigned preamble = preamble_bits(lane);
    frame->starts_cut = true;
    if (preamble && bits >= preamble &&
        (ends_cut || (bits - preamble) % lane->result.led_bits == 0) &&
        !preamble_errors(&lane->result.chipset->preamble, opening >> (64 - preamble)))
        return;

    frame->lead_region = WS_IN_CUT_LED;
    frame->lead_bits = ends_cut ? 0 : bits % lane->result.led_bits;
    /* What is left of a preamble must not pass for one LED too many. */
    uint64_t strip_bits = (uint64_t)lane->result.leds * lane->result.led_bits;
    if (strip_bits && bits > strip_bits && bits - strip_bits < preamble)
        frame->lead_bits = bits - strip_bits;
}

/* Where a setting and its complement read alike, the one nearer the border is the likelier wrong.
 */
static const pulse_t *wrong_preamble_pulse(const lane_t *lane, unsigned index)
{
    const ledsim_preamble_t *preamble = &lane->result.chipset->preamble;
    const pulse_t *pulse = &lane->led.pulses[index];
    unsigned setting = index % (8u * preamble->length);
    const pulse_t *twin = &lane->led.pulses[setting];
    bool is_free = preamble->free_bits[setting / 8] & 0x80u >> setting % 8;
    wave_time_t border = lane->bounds.one_from;
    return is_free && ABS(twin->high - border) < ABS(pulse->high - border) ? twin : pulse;
}

static void judge_preamble(lane_t *lane)
{
    unsigned count = preamble_bits(lane);
    uint64_t errors = preamble_errors(&lane->result.chipset->preamble, lane->frame.preamble);
    if (!errors)
        return;
    unsigned first = count;
    for (unsigned i = count; i-- > 0;) {
        if (errors >> (count - 1 - i) & 1u) {
            first = i;
            ws_note_wrong_bit(lane, wrong_preamble_pulse(lane, i));
        }
    }
    ws_instance_t instance = {
        .time = lane->led.pulses[first].rise, .bits = count, .preamble = lane->frame.preamble};
    ws_record(lane, &lane->tallies[WS_PREAMBLE], first, instance, 0);
}

static void begin_frame(lane_t *lane)
{
    ws_result_t *result = &lane->result;
    if (!result->frames++) {
        result->first_frame_start = lane->pulse.rise;
        result->starts_cut = lane->frame.starts_cut;
    }
    result->last_frame_start = lane->pulse.rise;
    ws_pixels_begin_frame(lane);
}

void ws_frame_add_bit(lane_t *lane, bool value)
{
    frame_t *frame = &lane->frame;
    if (!frame->bits)
        begin_frame(lane);
    if (frame->bits >= frame->lead_bits) {
        if (lane->makes_pixels)
            ws_pixels_add_bit(lane, value);
    } else if (frame->lead_region == WS_IN_PREAMBLE) {
        lane->led.pulses[frame->bits] = lane->pulse;
        frame->preamble = frame->preamble << 1 | value;
        if (frame->bits + 1 == frame->lead_bits)
            judge_preamble(lane);
    }
    frame->bits++;
}

/* Records a fault of the whole frame, at its last bit. */
static void record_frame(lane_t *lane, tally_t *tally, uint64_t bits, int64_t excess)
{
    ws_instance_t instance = {
        .time = lane->pulse.rise, .bits = bits, .preamble = lane->frame.preamble};
    ws_record(lane, tally, lane->frame.bits - 1, instance, excess);
}

static uint64_t leds_of(const lane_t *lane, const tally_t *length)
{
    return length->finding.first.bits / lane->result.led_bits;
}

static tally_t *tally_of_length(lane_t *lane, uint64_t leds)
{
    GArray *lengths = lane->lengths;
    for (guint i = 0; i < lengths->len; i++) {
        if (leds_of(lane, &g_array_index(lengths, tally_t, i)) == leds)
            return &g_array_index(lengths, tally_t, i);
    }
    if (lengths->len <= MAX_LENGTHS)
        g_array_set_size(lengths, lengths->len + 1);
    return &g_array_index(lengths, tally_t, lengths->len - 1);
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
    if (lane->frame.bits < lane->frame.lead_bits) {
        ws_note_wrong_bit(lane, NULL);
        record_frame(lane, &lane->tallies[WS_PREAMBLE], lane->frame.bits, 0);
    }
    if (data_bits % result->led_bits)
        record_frame(lane, &lane->tallies[WS_PARTIAL_PIXEL], data_bits, 0);
    if (result->leds && leds != result->leds) {
        record_frame(lane, &lane->tallies[WS_FRAME_LENGTH], data_bits,
                     ABS((int64_t)leds - result->leds));
    }
    record_frame(lane, tally_of_length(lane, leds), data_bits, 0);
}

static void judge_cut_frame(lane_t *lane, uint64_t data_bits)
{
    const ws_result_t *result = &lane->result;
    /* A cut LED counts, unless it may be the end of a preamble. */
    uint64_t bits = preamble_bits(lane) ? data_bits : lane->frame.bits;
    if (result->leds && bits > (uint64_t)result->leds * result->led_bits) {
        record_frame(lane, &lane->tallies[WS_FRAME_LENGTH], bits,
                     (int64_t)(bits / result->led_bits - result->leds));
    }
}

void ws_frame_end(lane_t *lane, bool ends_cut)
{
    const frame_t *frame = &lane->frame;
    uint64_t data_bits = frame->bits - MIN(frame->bits, frame->lead_bits);
    lane->result.bits += frame->bits;
    lane->result.pixels += data_bits / lane->result.led_bits;
    lane->result.ends_cut = ends_cut;
    if (frame->starts_cut || ends_cut)
        judge_cut_frame(lane, data_bits);
    else
        judge_uncut_frame(lane, data_bits);
    ws_pixels_end_frame(lane);
    ws_frame_reset(lane, frame->index + 1);
}

/* Faults shorten frames far more often than they lengthen them, so the longer wins a tie. */
static const tally_t *usual_length(const lane_t *lane)
{
    const tally_t *usual = NULL;
    for (guint i = 0; i < MIN(lane->lengths->len, MAX_LENGTHS); i++) {
        const tally_t *length = &g_array_index(lane->lengths, tally_t, i);
        uint64_t count = length->finding.count;
        if (!usual || count > usual->finding.count ||
            (count == usual->finding.count && leds_of(lane, length) > leds_of(lane, usual)))
            usual = length;
    }
    return usual;
}

/* Sets the usual length, and tallies the frames of any other. */
tally_t ws_unusual_lengths(lane_t *lane)
{
    tally_t merged = {0};
    const tally_t *usual = usual_length(lane);
    if (!usual)
        return merged;
    lane->result.usual_leds = leds_of(lane, usual);
    lane->result.lengths_vary = lane->lengths->len > 1;
    /* The lengths are in the order in which they first came. */
    for (guint i = 0; i < lane->lengths->len; i++) {
        const tally_t *length = &g_array_index(lane->lengths, tally_t, i);
        int64_t excess = ABS((int64_t)(leds_of(lane, length) - leds_of(lane, usual)));
        if (length == usual)
            continue;
        if (!merged.finding.count)
            merged.finding.first = length->finding.first;
        if (excess > merged.worst_excess)
            merged.finding.worst = length->finding.first;
        merged.worst_excess = MAX(merged.worst_excess, excess);
        merged.finding.count += length->finding.count;
    }
    merged.finding.frames = merged.finding.count;
    merged.places_differ = merged.bits_differ = true;
    return merged;
}
