#include "pixels.h"

#include "minmax.h"
#include "tuning.h"

static bool is_usable(const ledsim_chipset_t *chipset)
{
    return chipset && (chipset->bits_per_channel == 8 || chipset->bits_per_channel == 16) &&
           chipset->preamble.length <= sizeof chipset->preamble.bytes && chipset->t0h.max_ns &&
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

ledsim_status_t ledsim_describe_strip(const ledsim_strip_t *strip, ledsim_lane_plan_t *lane)
{
    const ledsim_chipset_t *chipset = strip->chipset;
    if (!is_usable(chipset) || !strip->leds || strip->leds > LEDSIM_MAX_LEDS ||
        (unsigned)strip->format > LEDSIM_RGBWW16)
        return LEDSIM_ERR_ARGUMENT;
    const char *order = strip->order ? strip->order : chipset->order;
    unsigned led_bytes =
        ledsim_order_parse(order, lane->channel_of) * chipset->bits_per_channel / 8;
    if (!led_bytes || (chipset->preamble.length && chipset->preamble.length != led_bytes))
        return LEDSIM_ERR_ORDER;
    lane->led_bytes = (uint8_t)led_bytes;
    lane->wire_bytes = 2u * chipset->preamble.length + strip->leds * led_bytes;
    return check_timing(strip);
}

/* A column is the same byte of successive LEDs, such as every green or every high byte of red.
 *
 * Working by columns moves all decisions out of the inner loop, where each byte is just
 * (value * scale) >> shift. `scale` is brightness + 1, times 257 to widen 8 bits to 16, or 0 for a
 * white that the array lacks. A shift of 8 divides out the brightness, and one of 16 also takes the
 * high byte of a 16-bit value. */
typedef struct {
    const void *source;
    size_t channels; /* values from one LED to the next in the source */
    size_t stride;   /* bytes from one LED to the next in the output */
    uint32_t scale;
    unsigned shift;
} column_t;

LEDSIM_INLINE void pack_column(column_t column, bool source_is_16_bit, uint8_t *out, size_t size)
{
    const uint8_t *source = column.source;
    size_t step = column.channels * (source_is_16_bit ? 2 : 1);
    for (size_t i = 0; i < size; i += column.stride, source += step) {
        uint32_t value = source_is_16_bit ? *(const uint16_t *)(const void *)source : *source;
        out[i] = (uint8_t)(value * column.scale >> column.shift);
    }
}

static void replace_ff_with_fe(uint8_t *out, size_t size, size_t stride)
{
    for (size_t i = 0; i < size; i += stride)
        out[i] = (uint8_t)ledsim_min(out[i], 0xfe);
}

/* Writes those of the bytes that belong to the preamble or its complement, and returns how many. */
static uint32_t pack_preamble(const ledsim_preamble_t *preamble, uint32_t first, uint32_t count,
                              uint8_t *out, const uint8_t *positions)
{
    uint32_t done = 0;
    for (uint32_t at = first; done < count && at < 2u * preamble->length; at++, done++) {
        out[positions ? positions[done] : done] =
            at < preamble->length ? preamble->bytes[at]
                                  : (uint8_t)~preamble->bytes[at - preamble->length];
    }
    return done;
}

void ledsim_pack_wire_bytes(const ledsim_frame_t *frame, unsigned lane, uint32_t first,
                            uint32_t count, uint8_t *out, const uint8_t *positions)
{
    const ledsim_strip_t strip = frame->strips[lane];
    const ledsim_lane_plan_t *lane_plan = &frame->plan->lanes[lane];
    const bool source_is_16_bit = strip.format >= LEDSIM_RGB16;
    const bool wire_is_16_bit = strip.chipset->bits_per_channel == 16;
    const uint32_t scale =
        (frame->brightness + 1u) * (wire_is_16_bit && !source_is_16_bit ? 257u : 1u);
    /* The formats run RGB, RGBW, RGBWW at each depth. */
    column_t column = {.channels = 3u + (unsigned)strip.format % 3u,
                       .stride = lane_plan->led_bytes};

    uint32_t done = pack_preamble(&strip.chipset->preamble, first, count, out, positions);
    uint32_t at = first + done - 2u * strip.chipset->preamble.length;
    for (uint32_t i = done; i < count && i < done + column.stride; i++, at++) {
        size_t byte_in_led = at % column.stride;
        size_t channel = lane_plan->channel_of[byte_in_led >> wire_is_16_bit];
        bool in_source = channel < column.channels;
        size_t index = at / column.stride * column.channels + (in_source ? channel : 0);
        column.source = (const uint8_t *)strip.pixels + (index << source_is_16_bit);
        column.scale = in_source ? scale : 0;
        bool takes_high_byte = wire_is_16_bit ? byte_in_led % 2 == 0 : source_is_16_bit;
        column.shift = takes_high_byte ? 16 : 8;
        uint8_t *start = out + (positions ? positions[i] : i);
        if (source_is_16_bit)
            pack_column(column, true, start, count - i);
        else
            pack_column(column, false, start, count - i);
        if (byte_in_led == 0 && strip.chipset->reserves_ff)
            replace_ff_with_fe(start, count - i, column.stride);
    }
}
