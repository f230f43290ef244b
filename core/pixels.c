#include "pixels.h"

#include "minmax.h"
#include "tuning.h"

static bool is_usable(const ledsim_chipset_t *chipset)
{
    return chipset && (chipset->bits_per_channel == 8 || chipset->bits_per_channel == 16) &&
           ledsim_framing_is_valid(chipset) && chipset->t0h.max_ns &&
           chipset->t0h.max_ns <= chipset->t1h.min_ns;
}

static ledsim_status_t check_timing(const ledsim_strip_t *strip)
{
    const ledsim_triplet_t *triplet = &strip->timing.triplet;
    switch (strip->timing.mode) {
    case LEDSIM_TIMING_AUTO:
        return LEDSIM_OK;
    case LEDSIM_TIMING_FASTLED:
        return strip->chipset->fastled.t1_ns ? LEDSIM_OK : LEDSIM_ERR_NO_TRIPLET;
    case LEDSIM_TIMING_CUSTOM:
        return triplet->t1_ns && triplet->t2_ns && triplet->t3_ns ? LEDSIM_OK : LEDSIM_ERR_ARGUMENT;
    }
    return LEDSIM_ERR_ARGUMENT;
}

/* A head or a trailer holds settings for the part's own number of channels. */
static bool framing_suits(const ledsim_chipset_t *chipset, unsigned channels, unsigned led_bytes)
{
    if (chipset->preamble.length)
        return chipset->preamble.length == led_bytes;
    return chipset->order[channels - 1] && !chipset->order[channels];
}

ledsim_status_t ledsim_describe_strip(const ledsim_strip_t *strip, ledsim_lane_plan_t *lane)
{
    const ledsim_chipset_t *chipset = strip->chipset;
    if (!is_usable(chipset) || !strip->leds || strip->leds > LEDSIM_MAX_LEDS ||
        (unsigned)strip->format > LEDSIM_RGBWWW16)
        return LEDSIM_ERR_ARGUMENT;
    const char *order = strip->order ? strip->order : chipset->order;
    unsigned channels = ledsim_order_parse(order, lane->channel_of);
    unsigned led_bytes = channels * chipset->bits_per_channel / 8;
    unsigned framing_bytes = ledsim_head_bytes(chipset) + ledsim_trailer_bytes(chipset);
    if (!channels || (framing_bytes && !framing_suits(chipset, channels, led_bytes)))
        return LEDSIM_ERR_ORDER;
    lane->led_bytes = (uint8_t)led_bytes;
    lane->array_channels = (uint8_t)ledsim_format_channels(strip->format);
    lane->framing_bytes = (uint8_t)framing_bytes;
    lane->wire_bytes = strip->leds * led_bytes + framing_bytes;
    return check_timing(strip);
}

/* A column is the same channel of successive LEDs, such as every green.
 *
 * Working by columns moves all decisions out of the inner loop, where each value is just multiplied
 * by `scale`. That is brightness + 1, times 257 to widen 8 bits to 16, or 0 for a white that the
 * array lacks. A shift of 8 then divides out the brightness, and one of 16 also takes the high byte
 * of a 16-bit value. */
typedef struct {
    const uint8_t *source;
    size_t step;   /* bytes from one LED to the next in the source */
    size_t stride; /* and in the output */
    uint32_t scale;
    uint8_t *high; /* where the first LED's only byte goes, or its high one */
    uint8_t *low;
    const uint8_t *last; /* where the last LED's `high` goes */
} column_t;

/* How a column's values become bytes. */
typedef enum {
    COPIED,
    FROM_8_TO_8,
    FROM_8_TO_16,
    FROM_16_TO_8,
    FROM_16_TO_16,
} conversion_t;

/* This is fast only where `conversion` is a constant. */
LEDSIM_INLINE void convert_column(column_t column, conversion_t conversion)
{
    const bool wire_is_16_bit = conversion == FROM_8_TO_16 || conversion == FROM_16_TO_16;
    for (;;) {
        uint32_t value = conversion >= FROM_16_TO_8 ? *(const uint16_t *)(const void *)column.source
                                                    : *column.source;
        uint32_t scaled = value * column.scale >> 8;
        *column.high =
            (uint8_t)(conversion == COPIED ? value : scaled >> (conversion == FROM_8_TO_8 ? 0 : 8));
        if (wire_is_16_bit)
            *column.low = (uint8_t)scaled;
        if (column.high == column.last)
            return;
        column.source += column.step;
        column.high += column.stride;
        if (wire_is_16_bit)
            column.low += column.stride;
    }
}

LEDSIM_INLINE void pack_column(column_t column, conversion_t conversion)
{
    if (LEDSIM_SMALL && conversion != FROM_8_TO_8)
        convert_column(column, conversion);
    else if (conversion == FROM_8_TO_16)
        convert_column(column, FROM_8_TO_16);
    else if (conversion == FROM_16_TO_16)
        convert_column(column, FROM_16_TO_16);
    else if (conversion == FROM_16_TO_8)
        convert_column(column, FROM_16_TO_8);
    else if (!LEDSIM_SMALL && column.scale == 256)
        convert_column(column, COPIED);
    else
        convert_column(column, FROM_8_TO_8);
}

static void replace_ff_with_fe(const column_t *column)
{
    for (size_t i = 0; i <= (size_t)(column->last - column->high); i += column->stride)
        column->high[i] = (uint8_t)ledsim_min(column->high[i], 0xfe);
}

void ledsim_pack_leds(const ledsim_frame_t *frame, unsigned lane, uint32_t at, uint32_t count,
                      uint8_t *out, const ledsim_places_t *places)
{
    const ledsim_strip_t *strip = &frame->strips[lane];
    const ledsim_chipset_t *chipset = strip->chipset;
    const ledsim_lane_plan_t *lane_plan = &frame->plan->lanes[lane];
    const bool source_is_16_bit = ledsim_format_is_16_bit(strip->format);
    const bool wire_is_16_bit = chipset->bits_per_channel == 16;
    const uint32_t scale =
        (frame->brightness + 1u) * (wire_is_16_bit && !source_is_16_bit ? 257u : 1u);
    const size_t channels = lane_plan->array_channels;
    const conversion_t conversion = FROM_8_TO_8 + 2u * source_is_16_bit + wire_is_16_bit;
    const uint32_t led_bytes = lane_plan->led_bytes;
    const uint8_t *offsets = places ? places->offsets : NULL;
    column_t column = {.step = channels << source_is_16_bit,
                       .stride = led_bytes * (places ? places->spacing : 1)};

    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a planned LED has three bytes or more. */
    const uint8_t *led = (const uint8_t *)strip->pixels + at / led_bytes * column.step;
    size_t byte_in_led = at % led_bytes;
    for (uint32_t i = 0, end = ledsim_min(count, led_bytes); i < end;
         i += 1u + wire_is_16_bit, byte_in_led += 1u + wire_is_16_bit) {
        if (byte_in_led == led_bytes) {
            byte_in_led = 0;
            led += column.step;
        }
        size_t channel = lane_plan->channel_of[byte_in_led >> wire_is_16_bit];
        column.source = channel < channels ? led + (channel << source_is_16_bit) : led;
        column.scale = channel < channels ? scale : 0;
        column.high = out + (offsets ? offsets[i] : i);
        column.low = out + (offsets ? offsets[i + wire_is_16_bit] : i + wire_is_16_bit);
        column.last = column.high + (count - 1 - i) / led_bytes * column.stride;
        pack_column(column, conversion);
        if (byte_in_led == 0 && chipset->reserves_ff)
            replace_ff_with_fe(&column);
    }
}

static uint8_t head_byte(const ledsim_chipset_t *chipset, uint32_t at)
{
    const ledsim_preamble_t *preamble = &chipset->preamble;
    if (chipset->header)
        return chipset->header->bytes[at];
    return at < preamble->length ? preamble->bytes[at]
                                 : (uint8_t)~preamble->bytes[at - preamble->length];
}

void ledsim_pack_framed(const ledsim_frame_t *frame, unsigned lane, uint32_t first, uint32_t count,
                        uint8_t *out, const ledsim_places_t *places)
{
    const ledsim_chipset_t *chipset = frame->strips[lane].chipset;
    const uint32_t head = ledsim_head_bytes(chipset);
    const uint32_t leds_end = head + frame->strips[lane].leds * frame->plan->lanes[lane].led_bytes;
    const uint32_t odd = chipset->bits_per_channel / 16u;
    const uint32_t end = first + count;
    for (uint32_t at = first, done = 1; at < end; at += done, done = 1) {
        ledsim_places_t rest;
        uint8_t *place = out + (at - first);
        if (places) {
            rest = (ledsim_places_t){places->offsets + (at - first), places->spacing};
            place = out + *rest.offsets;
        }
        if (at < head) {
            *place = head_byte(chipset, at);
        } else if (at >= leds_end) {
            *place = chipset->trailer->bytes[at - leds_end];
        } else if ((at - head) & odd || at + odd == end) {
            /* After a header of odd length, blocks begin and end inside 16-bit values. */
            uint8_t value[2];
            ledsim_pack_leds(frame, lane, (at - head) & ~1u, 2, value, NULL);
            *place = value[(at - head) & 1u];
        } else {
            done = (ledsim_min(end, leds_end) - at) & ~odd;
            ledsim_pack_leds(frame, lane, at - head, done, places ? out : place,
                             places ? &rest : NULL);
        }
    }
}
