#include "pixels.h"

#include "minmax.h"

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

/* Writes one byte position of `count` successive LEDs. Every depth and brightness comes down to
 * one multiply and one shift. */
static void pack_column(const ledsim_frame_t *frame, unsigned lane, uint32_t led, unsigned position,
                        uint32_t count, uint8_t *out, size_t stride)
{
    const ledsim_strip_t *strip = &frame->strips[lane];
    bool deep_source = strip->format >= LEDSIM_RGB16;
    bool deep_wire = strip->chipset->bits_per_channel == 16;
    size_t channels = 3u + (unsigned)strip->format % 3u;
    size_t channel = frame->plan->lanes[lane].channel_of[deep_wire ? position / 2 : position];
    uint32_t scale = (frame->brightness + 1u) * (deep_wire && !deep_source ? 257u : 1u);
    unsigned shift = (deep_wire ? position % 2 == 0 : deep_source) ? 16 : 8;
    if (channel >= channels) {
        channel = 0;
        scale = 0;
    }

    if (deep_source) {
        const uint16_t *source = (const uint16_t *)strip->pixels + led * channels + channel;
        for (uint32_t i = 0; i < count; i++)
            out[i * stride] = (uint8_t)(source[i * channels] * scale >> shift);
    } else {
        const uint8_t *source = (const uint8_t *)strip->pixels + led * channels + channel;
        for (uint32_t i = 0; i < count; i++)
            out[i * stride] = (uint8_t)(source[i * channels] * scale >> shift);
    }
    if (position == 0 && strip->chipset->reserves_ff) {
        for (uint32_t i = 0; i < count; i++)
            out[i * stride] = (uint8_t)ledsim_min(out[i * stride], 0xfe);
    }
}

void ledsim_pack(const ledsim_frame_t *frame, unsigned lane, uint32_t first, uint32_t count,
                 uint8_t *out, const uint8_t *place)
{
    const ledsim_preamble_t *preamble = &frame->strips[lane].chipset->preamble;
    uint32_t done = 0;
    for (; done < count && first + done < 2u * preamble->length; done++) {
        uint32_t at = first + done;
        out[place ? place[done] : done] = at < preamble->length
                                              ? preamble->bytes[at]
                                              : (uint8_t)~preamble->bytes[at - preamble->length];
    }

    unsigned led_bytes = frame->plan->lanes[lane].led_bytes;
    for (uint32_t i = done; i < ledsim_min(count, done + led_bytes); i++) {
        uint32_t at = first + i - 2u * preamble->length;
        pack_column(frame, lane, at / led_bytes, at % led_bytes,
                    (count - i + led_bytes - 1) / led_bytes, out + (place ? place[i] : i),
                    led_bytes);
    }
}
