#include "lane.h"

#include <string.h>

#define MAX_LED_BYTES (MAX_LED_BITS / 8)

/* Where the pulses of an LED are: the first `kept` in the lane, and the rest among these edges. */
typedef struct {
    unsigned kept;
    wave_time_t base;
    const int32_t *edges;
} pulses_t;

static void keep_pulses(led_t *led, const pulses_t *pulses, unsigned count)
{
    const int32_t *edges = pulses->edges;
    for (unsigned i = pulses->kept; i < count; i++, edges += 2)
        led->pulses[i] = (pulse_t){pulses->base + edges[0], edges[1] - edges[0]};
}

void ws_note_wrong_bit(lane_t *lane, const pulse_t *pulse)
{
    if (!pulse)
        lane->longest_wrong_one = INT64_MAX;
    else if (pulse->high >= lane->bounds.one_from)
        lane->longest_wrong_one = MAX(lane->longest_wrong_one, pulse->high);
    else
        lane->shortest_wrong_zero = MIN(lane->shortest_wrong_zero, pulse->high);
}

void ws_record_pixel(lane_t *lane, ws_kind_t kind, uint64_t led, unsigned bit,
                     ws_instance_t instance, int64_t excess)
{
    uint64_t index = lane->frame.lead_bits + led * lane->result.led_bits + bit;
    ws_record(lane, ws_tally_of(lane, kind), index, instance, excess);
}

static void record_difference(lane_t *lane, const ws_color_t *found, const ws_color_t *wanted)
{
    unsigned depth = lane->result.chipset->bits_per_channel;
    unsigned first = 0;
    int64_t excess = 0;
    for (unsigned bit = lane->result.led_bits; bit-- > 0;) {
        unsigned channel = lane->channel_of[bit / depth];
        excess = MAX(excess, ABS(found->channel[channel] - wanted->channel[channel]));
        if ((found->channel[channel] ^ wanted->channel[channel]) >> (depth - 1 - bit % depth) & 1) {
            first = bit;
            ws_note_wrong_bit(lane, &lane->led.pulses[bit]);
        }
    }
    ws_instance_t instance = {
        .time = lane->led.pulses[first].rise, .found = *found, .wanted = *wanted};
    ws_record_pixel(lane, WS_PIXEL, lane->led.index, first, instance, excess);
}

/* Where FF may not open an LED, FE is the right thing to send for it. */
static ws_color_t sendable(const lane_t *lane, ws_color_t color)
{
    uint16_t *first = &color.channel[lane->channel_of[0]];
    unsigned shift = lane->result.chipset->bits_per_channel - 8u;
    if (lane->result.chipset->reserves_ff && *first >> shift == 0xff)
        *first ^= (uint16_t)(1u << shift);
    return color;
}

static void compare(lane_t *lane, const ws_color_t *found, const pulses_t *pulses)
{
    if (!lane->expected_count || lane->expected->led != lane->lost_leds + lane->led.index) {
        if (!lane->rules->expected.exhaustive)
            return;
        keep_pulses(&lane->led, pulses, lane->result.led_bits);
        ws_note_wrong_bit(lane, NULL);
        ws_instance_t instance = {
            .time = lane->led.pulses[0].rise, .found = *found, .surplus = true};
        ws_record_pixel(lane, WS_PIXEL, lane->led.index, 0, instance, MISSING_PIXEL_EXCESS);
        return;
    }
    const ws_color_t *listed = &lane->expected++->color;
    lane->expected_count--;
    lane->result.pixels_compared++;
    if (memcmp(found, listed, sizeof *found) == 0)
        return;
    ws_color_t wanted = sendable(lane, *listed);
    if (memcmp(found, &wanted, sizeof wanted) != 0) {
        keep_pulses(&lane->led, pulses, lane->result.led_bits);
        record_difference(lane, found, &wanted);
    }
}

static void record_reserved_byte(lane_t *lane, const ws_color_t *color, const pulses_t *pulses)
{
    /* Cut at both ends, a frame does not show where its LEDs begin. */
    if (lane->frame.held_ends_cut)
        return;
    keep_pulses(&lane->led, pulses, lane->result.led_bits);
    const pulse_t *shortest = lane->led.pulses;
    for (unsigned i = 1; i < 8; i++) {
        if (lane->led.pulses[i].high < shortest->high)
            shortest = &lane->led.pulses[i];
    }
    ws_note_wrong_bit(lane, shortest);
    ws_instance_t instance = {.time = lane->led.pulses[0].rise, .found = *color};
    ws_record_pixel(lane, WS_RESERVED_BYTE, lane->led.index, 0, instance, 0);
}

static bool is_sampled(const lane_t *lane)
{
    return lane->frame.index < lane->sample->len;
}

static void add_to_sample(lane_t *lane, const ws_color_t *color)
{
    ws_frame_t *frame = &g_array_index(lane->sample, ws_frame_t, lane->frame.index);
    if (frame->leds++ >= WS_SAMPLE_LEDS)
        return;
    if (frame->color_count % 64 == 0)
        frame->colors = g_renew(ws_color_t, frame->colors, frame->color_count + 64);
    frame->colors[frame->color_count++] = *color;
}

static uint16_t channel_at(const uint8_t *bytes, size_t index, unsigned depth)
{
    return (uint16_t)(depth == 8 ? bytes[index] : bytes[2 * index] << 8 | bytes[2 * index + 1]);
}

static void add_led(lane_t *lane, const uint8_t *bytes, const pulses_t *pulses)
{
    const ledsim_chipset_t *chipset = lane->result.chipset;
    const ws_listener_t *listener = &lane->rules->listener;
    ws_color_t color = {0};
    for (size_t i = 0; i < lane->result.channels; i++)
        color.channel[lane->channel_of[i]] = channel_at(bytes, i, chipset->bits_per_channel);
    if (chipset->reserves_ff && bytes[0] == 0xff)
        record_reserved_byte(lane, &color, pulses);
    if (lane->result.has_expected)
        compare(lane, &color, pulses);
    if (listener->pixel)
        listener->pixel(listener->context, lane->result.index, lane->frame.index, lane->led.index,
                        &color);
    if (is_sampled(lane))
        add_to_sample(lane, &color);
    lane->led.index++;
}

void ws_led_keep_bit(lane_t *lane, bool value)
{
    led_t *led = &lane->led;
    unsigned earlier = led->bits % 8 ? led->bytes[led->bits / 8] : 0;
    led->bytes[led->bits / 8] = (uint8_t)(earlier | (unsigned)value << (7 - led->bits % 8));
    led->pulses[led->bits++] = lane->pulse;
}

void ws_pixels_release(lane_t *lane, unsigned kept_bits)
{
    led_t *led = &lane->led;
    unsigned led_bits = lane->result.led_bits;
    while (led->bits >= led_bits + kept_bits) {
        add_led(lane, led->bytes, &(pulses_t){.kept = led_bits});
        led->bits -= led_bits;
        memmove(led->bytes, led->bytes + led_bits / 8, (led->bits + 7) / 8);
        memmove(led->pulses, led->pulses + led_bits, led->bits * sizeof led->pulses[0]);
    }
}

void ws_pixels_add_bit(lane_t *lane, bool value)
{
    ws_led_keep_bit(lane, value);
    ws_pixels_release(lane, lane->lookahead_bits);
}

/* Writes the bits that the LED already has, and straight after them the block's. */
static void join_bits(const led_t *led, const block_t *block, uint8_t *joined)
{
    unsigned shift = led->bits % 8;
    uint8_t *out = joined + led->bits / 8;
    memcpy(joined, led->bytes, MAX_LED_BYTES);
    out[0] = (uint8_t)((out[0] & 0xff00u >> shift) | block->values[0] >> shift);
    size_t last = block->count / 8;
    for (size_t i = 1; i <= last; i++)
        out[i] = (uint8_t)((block->values[i - 1] << 8 | block->values[i]) >> shift);
    out[last + 1] = (uint8_t)(block->values[last] << 8 >> shift);
}

/* Passes over as many of `count` LEDs as are next in the list and as expected, where that is all
 * there is to do with them. Returns their number. */
static unsigned pass_expected(lane_t *lane, const uint8_t *bytes, unsigned count)
{
    if (lane->rules->listener.pixel || lane->result.chipset->reserves_ff || is_sampled(lane))
        return 0;
    size_t channels = lane->result.channels;
    unsigned depth = lane->result.chipset->bits_per_channel;
    unsigned passed = 0;
    for (; passed < MIN(count, lane->expected_count); passed++) {
        const ws_pixel_t *pixel = &lane->expected[passed];
        uint64_t difference = pixel->led ^ (lane->lost_leds + lane->led.index + passed);
        for (size_t i = 0; i < channels; i++)
            difference |= pixel->color.channel[lane->channel_of[i]] ^ channel_at(bytes, i, depth);
        if (difference)
            break;
        bytes += lane->result.led_bits / 8;
    }
    if (passed)
        lane->expected += passed;
    lane->expected_count -= passed;
    lane->result.pixels_compared += passed;
    lane->led.index += passed;
    return passed;
}

void ws_pixels_add_block(lane_t *lane, const block_t *block, wave_time_t base)
{
    uint8_t joined[BLOCK_BITS / 8 + 2 * MAX_LED_BYTES + 2] = {0};
    led_t *led = &lane->led;
    join_bits(led, block, joined);
    unsigned led_bits = lane->result.led_bits;
    unsigned left = led->bits + block->count;
    const uint8_t *bytes = joined;
    pulses_t pulses = {led->bits, base, block->edges};
    while (left >= led_bits) {
        unsigned done_bits = led_bits * pass_expected(lane, bytes, left / led_bits);
        if (!done_bits) {
            add_led(lane, bytes, &pulses);
            done_bits = led_bits;
        }
        left -= done_bits;
        bytes += done_bits / 8;
        pulses.edges += 2 * (done_bits - pulses.kept);
        pulses.kept = 0;
    }
    keep_pulses(led, &pulses, left);
    memcpy(led->bytes, bytes, MAX_LED_BYTES);
    led->bits = left;
}

void ws_pixels_begin_frame(lane_t *lane)
{
    lane->led.index = 0;
    lane->led.bits = 0;
    if (lane->rules->keeps_detail && lane->sample->len < WS_SAMPLE_FRAMES) {
        ws_frame_t frame = {.start = lane->pulse.rise};
        g_array_append_val(lane->sample, frame);
    }
}
