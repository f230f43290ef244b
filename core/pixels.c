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

/* One byte position of successive LEDs. Every depth and brightness comes down to one multiply and
 * one shift. */
typedef struct {
    const void *source;
    size_t channels; /* from one LED to the next in the source, */
    size_t stride;   /* and in the output */
    uint32_t scale;
    unsigned shift;
} column_t;

LEDSIM_INLINE void pack_column(column_t column, bool deep_source, uint8_t *out, size_t size)
{
    const uint8_t *source = column.source;
    size_t step = column.channels * (deep_source ? 2 : 1);
    for (size_t i = 0; i < size; i += column.stride, source += step) {
        uint32_t value = deep_source ? *(const uint16_t *)(const void *)source : *source;
        out[i] = (uint8_t)(value * column.scale >> column.shift);
    }
}

static void avoid_ff(uint8_t *out, size_t size, size_t stride)
{
    for (size_t i = 0; i < size; i += stride)
        out[i] = (uint8_t)ledsim_min(out[i], 0xfe);
}

static uint32_t pack_preamble(const ledsim_preamble_t *preamble, uint32_t first, uint32_t count,
                              uint8_t *out, const uint8_t *place)
{
    uint32_t done = 0;
    for (uint32_t at = first; done < count && at < 2u * preamble->length; at++, done++) {
        out[place ? place[done] : done] = at < preamble->length
                                              ? preamble->bytes[at]
                                              : (uint8_t)~preamble->bytes[at - preamble->length];
    }
    return done;
}

void ledsim_pack(const ledsim_frame_t *frame, unsigned lane, uint32_t first, uint32_t count,
                 uint8_t *out, const uint8_t *place)
{
    const ledsim_strip_t strip = frame->strips[lane];
    const ledsim_lane_plan_t *planned = &frame->plan->lanes[lane];
    const bool deep_source = strip.format >= LEDSIM_RGB16;
    const bool deep_wire = strip.chipset->bits_per_channel == 16;
    const uint32_t scale = (frame->brightness + 1u) * (deep_wire && !deep_source ? 257u : 1u);
    column_t column = {.channels = 3u + (unsigned)strip.format % 3u, .stride = planned->led_bytes};

    uint32_t done = pack_preamble(&strip.chipset->preamble, first, count, out, place);
    uint32_t at = first + done - 2u * strip.chipset->preamble.length;
    for (uint32_t i = done; i < count && i < done + column.stride; i++, at++) {
        size_t position = at % column.stride;
        size_t channel = planned->channel_of[position >> deep_wire];
        bool present = channel < column.channels;
        size_t index = at / column.stride * column.channels + (present ? channel : 0);
        column.source = (const uint8_t *)strip.pixels + (index << deep_source);
        column.scale = present ? scale : 0;
        bool takes_high_byte = deep_wire ? position % 2 == 0 : deep_source;
        column.shift = takes_high_byte ? 16 : 8;
        uint8_t *start = out + (place ? place[i] : i);
        if (deep_source)
            pack_column(column, true, start, count - i);
        else
            pack_column(column, false, start, count - i);
        if (position == 0 && strip.chipset->reserves_ff)
            avoid_ff(start, count - i, column.stride);
    }
}
