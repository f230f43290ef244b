#include "stock_lane.h"

#include <string.h>

/* The decoder takes a longer low for a reset, whatever the part. */
#define STOCK_RESET (50 * WAVE_US)
#define LEAST_LAST_ONE (625 * WAVE_NS)
/* It runs Python for every sample, and learns nothing from a level after its reset. */
#define LONGEST_LEVEL (STOCK_RESET + 10 * WAVE_US)
#define SAMPLES_PER_SEND 32768u

typedef struct {
    wave_time_t time;
    uint64_t sample, fall_sample; /* in the shortened stream */
    bool falls_late;              /* over a reset's time after the fall before it */
    bool has_ours, has_theirs, begins_their_pixel;
    bool their_value;
    uint32_t their_pixel; /* in wire order */
    ws_bit_t ours;
} pulse_t;

struct stock_lane {
    const sigrok_module_t *sigrok;
    sigrok_decoder_t *decoder;
    uint64_t samplerate_hz;
    bool compares_pixels;

    bool is_high;
    uint64_t edge_sample;               /* of the last edge, in the whole stream */
    uint64_t sample_count, fall_sample; /* in the shortened one */
    GByteArray *samples;

    GArray *pulses;           /* not yet tallied */
    guint ours_at, theirs_at; /* the latest that each decoder has read */
    stock_tally_t tally;
};

static pulse_t *pulse_at(const stock_lane_t *lane, size_t index)
{
    return &g_array_index(lane->pulses, pulse_t, index);
}

static pulse_t *find_by_sample(stock_lane_t *lane, uint64_t sample, guint *index)
{
    if (!lane->pulses->len)
        return NULL;
    while (*index + 1 < lane->pulses->len && pulse_at(lane, *index)->sample < sample)
        ++*index;
    while (*index > 0 && pulse_at(lane, *index)->sample > sample)
        --*index;
    return pulse_at(lane, *index)->sample == sample ? pulse_at(lane, *index) : NULL;
}

static void annotate(void *context, const sigrok_annotation_t *annotation)
{
    stock_lane_t *lane = context;
    bool is_bit = g_str_equal(annotation->kind, "bit");
    if (!is_bit && !g_str_equal(annotation->kind, "rgb"))
        return;
    guint index = lane->theirs_at;
    pulse_t *pulse = find_by_sample(lane, annotation->first_sample, &index);
    if (pulse && is_bit) {
        lane->theirs_at = index;
        pulse->has_theirs = true;
        pulse->their_value = annotation->text[0] == '1';
    } else if (pulse && annotation->text[0] == '#') {
        /* It takes every part for GRB. */
        uint32_t rgb = (uint32_t)g_ascii_strtoull(annotation->text + 1, NULL, 16);
        pulse->begins_their_pixel = true;
        pulse->their_pixel = (rgb << 8 & 0xff0000) | (rgb >> 8 & 0xff00) | (rgb & 0xff);
    }
}

stock_lane_t *stock_lane_new(const sigrok_module_t *sigrok, uint64_t samplerate_hz,
                             bool starts_high, unsigned led_bits, GError **error)
{
    stock_lane_t *lane = g_new(stock_lane_t, 1);
    *lane = (stock_lane_t){
        .sigrok = sigrok,
        .samplerate_hz = samplerate_hz,
        .compares_pixels = led_bits == STOCK_PIXEL_BITS,
        .is_high = starts_high,
        .samples = g_byte_array_new(),
        .pulses = g_array_new(FALSE, FALSE, sizeof(pulse_t)),
    };
    lane->decoder = sigrok->decoder_new(STOCK_DECODER, samplerate_hz, annotate, lane, error);
    if (lane->decoder)
        return lane;
    stock_lane_free(lane);
    return NULL;
}

void stock_lane_free(stock_lane_t *lane)
{
    if (lane->decoder)
        lane->sigrok->decoder_free(lane->decoder);
    g_byte_array_unref(lane->samples);
    g_array_unref(lane->pulses);
    g_free(lane);
}

static void blame(stock_lane_t *lane, stock_cause_t cause, const pulse_t *pulse)
{
    if (!lane->tally.causes[cause].count++)
        lane->tally.causes[cause].first = pulse->ours;
}

/* Of the pixel of ours that begins there, if it is whole. */
static void tally_pixel(stock_lane_t *lane, guint first)
{
    uint32_t ours = 0;
    bool read_whole = true;
    for (guint bit = 0; bit < STOCK_PIXEL_BITS; bit++) {
        const pulse_t *pulse = first + bit < lane->pulses->len ? pulse_at(lane, first + bit) : NULL;
        if (!pulse || !pulse->has_ours || pulse->ours.place.bit != bit)
            return;
        ours = ours << 1 | pulse->ours.value;
        read_whole &= pulse->has_theirs;
    }
    const pulse_t *pulse = pulse_at(lane, first);
    lane->tally.pixels++;
    if (pulse->begins_their_pixel)
        lane->tally.pixels_alike += pulse->their_pixel == ours;
    else if (read_whole)
        blame(lane, STOCK_MISALIGNED, pulse);
}

static wave_time_t length_of(const stock_lane_t *lane, uint64_t samples)
{
    return (wave_time_t)((__int128)samples * WAVE_S / lane->samplerate_hz);
}

/* A rule of the stock decoder is blamed only if it gives the very value that was read. */
static stock_cause_t cause_at(const stock_lane_t *lane, guint index)
{
    const pulse_t *pulse = pulse_at(lane, index);
    bool is_last = index + 1 == lane->pulses->len;
    if (!pulse->has_theirs)
        return is_last ? STOCK_UNREAD_BIT : STOCK_UNEXPLAINED;
    uint64_t high = pulse->fall_sample - pulse->sample;
    uint64_t low =
        (is_last ? lane->sample_count : pulse_at(lane, index + 1)->sample) - pulse->fall_sample;
    bool ends_frame = low && length_of(lane, low - 1) > STOCK_RESET;
    bool by_rule = ends_frame ? length_of(lane, high) >= LEAST_LAST_ONE : high > low;
    if (by_rule == pulse->their_value)
        return ends_frame ? STOCK_LAST_BIT : STOCK_DUTY_CYCLE;
    return pulse->falls_late && !pulse->their_value ? STOCK_FALSE_RESET : STOCK_UNEXPLAINED;
}

static void tally_pulses(stock_lane_t *lane, guint count)
{
    for (guint i = 0; i < count; i++) {
        const pulse_t *pulse = pulse_at(lane, i);
        if (!pulse->has_ours)
            continue;
        lane->tally.bits++;
        if (pulse->has_theirs && pulse->their_value == pulse->ours.value)
            lane->tally.bits_alike++;
        else
            blame(lane, cause_at(lane, i), pulse);
        if (lane->compares_pixels && pulse->ours.place.region == WS_IN_LED)
            tally_pixel(lane, i);
    }
    g_array_remove_range(lane->pulses, 0, count);
    lane->ours_at -= MIN(lane->ours_at, count);
    lane->theirs_at -= MIN(lane->theirs_at, count);
}

static bool send_samples(stock_lane_t *lane, GError **error)
{
    if (!lane->sigrok->decoder_send(lane->decoder, lane->samples->data, lane->samples->len, error))
        return false;
    g_byte_array_set_size(lane->samples, 0);
    /* A pixel is tallied from its first pulse, once both decoders are past its last. */
    guint settled = MIN(lane->ours_at, lane->theirs_at);
    if (settled > STOCK_PIXEL_BITS)
        tally_pulses(lane, settled - STOCK_PIXEL_BITS);
    return true;
}

static uint64_t sample_at(const stock_lane_t *lane, wave_time_t time)
{
    return (uint64_t)(((__int128)time * lane->samplerate_hz + WAVE_S / 2) / WAVE_S);
}

static void hold_level(stock_lane_t *lane, wave_time_t until)
{
    uint64_t sample = sample_at(lane, until);
    guint count = (guint)MIN(sample - lane->edge_sample, sample_at(lane, LONGEST_LEVEL) + 2);
    guint held = lane->samples->len;
    g_byte_array_set_size(lane->samples, held + count);
    if (count)
        memset(lane->samples->data + held, lane->is_high, count);
    lane->edge_sample = sample;
    lane->sample_count += count;
}

static void note_fall(stock_lane_t *lane)
{
    if (lane->pulses->len) {
        pulse_t *pulse = pulse_at(lane, lane->pulses->len - 1);
        pulse->fall_sample = lane->sample_count;
        pulse->falls_late = length_of(lane, lane->sample_count - lane->fall_sample) > STOCK_RESET;
    }
    lane->fall_sample = lane->sample_count;
}

bool stock_lane_toggle(stock_lane_t *lane, wave_time_t time, GError **error)
{
    hold_level(lane, time);
    lane->is_high = !lane->is_high;
    if (lane->is_high) {
        pulse_t pulse = {.time = time, .sample = lane->sample_count};
        g_array_append_val(lane->pulses, pulse);
    } else {
        note_fall(lane);
    }
    return lane->samples->len < SAMPLES_PER_SEND || send_samples(lane, error);
}

bool stock_lane_end(stock_lane_t *lane, wave_time_t time, GError **error)
{
    hold_level(lane, time);
    return send_samples(lane, error);
}

void stock_lane_ours(stock_lane_t *lane, wave_time_t time, const ws_bit_t *bit)
{
    while (lane->ours_at + 1 < lane->pulses->len && pulse_at(lane, lane->ours_at)->time < time)
        lane->ours_at++;
    if (lane->pulses->len && pulse_at(lane, lane->ours_at)->time == time) {
        pulse_at(lane, lane->ours_at)->has_ours = true;
        pulse_at(lane, lane->ours_at)->ours = *bit;
    }
}

stock_tally_t stock_lane_tally(stock_lane_t *lane)
{
    tally_pulses(lane, lane->pulses->len);
    return lane->tally;
}
