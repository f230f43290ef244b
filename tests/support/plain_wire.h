/* The oracle for a lane's wire: one byte or slot at a time, sharing no code with the encoders. */
#ifndef PLAIN_WIRE_H
#define PLAIN_WIRE_H

#include <string.h>

#include "ledsim/encoder.h"
#include "plain_framing.h"

static inline unsigned plain_channel(const ledsim_strip_t *strip, uint32_t led, unsigned position,
                                     uint8_t brightness)
{
    const char *order = strip->order ? strip->order : strip->chipset->order;
    size_t channel = strcspn("RGBW", (char[]){order[position], 0});
    for (unsigned i = 0; order[position] == 'W' && i < position; i++)
        channel += order[i] == 'W';
    size_t channels = (size_t[]){3, 4, 5, 3, 4, 5, 6, 6}[strip->format];
    if (channel >= channels)
        return 0;

    size_t index = led * channels + channel;
    bool deep_wire = strip->chipset->bits_per_channel == 16;
    if (strip->format >= LEDSIM_RGB16 && strip->format != LEDSIM_RGBWWW8)
        return ((const uint16_t *)strip->pixels)[index] * (brightness + 1u) /
               (deep_wire ? 256 : 65536);
    return ((const uint8_t *)strip->pixels)[index] * (deep_wire ? 257u : 1u) * (brightness + 1u) /
           256;
}

/* -1 past the end of the strip. */
static inline int plain_wire_byte(const ledsim_strip_t *strip, uint8_t brightness, uint32_t index)
{
    if (!strip->leds)
        return -1;
    const ledsim_chipset_t *chipset = strip->chipset;
    uint32_t head = 0;
    while (plain_head_byte(chipset, head) >= 0)
        head++;
    if (index < head)
        return plain_head_byte(chipset, index);

    index -= head;
    uint32_t depth = chipset->bits_per_channel / 8;
    uint32_t led_bytes = (uint32_t)strlen(strip->order ? strip->order : chipset->order) * depth;
    if (index / led_bytes >= strip->leds)
        return plain_framing_byte(chipset->trailer, index - strip->leds * led_bytes);
    uint32_t at = index % led_bytes;
    unsigned value = plain_channel(strip, index / led_bytes, at / depth, brightness);
    if (depth == 2)
        value = at % 2 ? value & 0xff : value >> 8;
    return chipset->reserves_ff && at == 0 && value == 0xff ? 0xfe : (int)value;
}

/* A lane's level in a slot, counted from the frame's first. */
static inline bool plain_level(const ledsim_frame_t *frame, unsigned lane, uint32_t slot)
{
    const ledsim_strip_t *strip = &frame->strips[lane];
    const ledsim_lane_plan_t *planned = &frame->plan->lanes[lane];
    uint32_t bit = slot / frame->plan->bit_slots;
    int byte = plain_wire_byte(strip, frame->brightness, bit / 8);
    bool in_pulse = false;
    if (byte >= 0) {
        bool one = (unsigned)byte >> (7 - bit % 8) & 1u;
        in_pulse = slot % frame->plan->bit_slots < (one ? planned->one_slots : planned->zero_slots);
    }
    return in_pulse != (strip->leds && strip->chipset->idles_high);
}

#endif
