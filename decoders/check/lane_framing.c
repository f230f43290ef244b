#include "lane.h"

#include <string.h>

/* Where a preamble's setting and its complement read alike, the one nearer the border is the
 * likelier wrong. */
static const pulse_t *wrong_pulse(const lane_t *lane, const ledsim_framing_t *model, unsigned bit)
{
    const pulse_t *pulse = &lane->led.pulses[bit];
    unsigned setting = bit % (8u * model->length);
    const pulse_t *twin = &lane->led.pulses[setting];
    bool is_free = model->free_bits[setting / 8] & 0x80u >> setting % 8;
    wave_time_t border = lane->bounds.one_from;
    return is_free && ABS(twin->high - border) < ABS(pulse->high - border) ? twin : pulse;
}

void ws_judge_framing(lane_t *lane, const ws_framing_t *framing, uint64_t index)
{
    const uint8_t *sent = lane->led.bytes;
    unsigned first = ws_next_wrong_bit(framing, sent, 0);
    if (first == framing->bits)
        return;
    for (unsigned bit = first; bit < framing->bits; bit = ws_next_wrong_bit(framing, sent, bit + 1))
        ws_note_wrong_bit(lane, wrong_pulse(lane, &framing->model, bit));
    ws_instance_t instance = {.time = lane->led.pulses[first].rise, .bits = framing->bits};
    memcpy(instance.sent, sent, framing->bits / 8);
    ws_record(lane, ws_tally_of(lane, framing->kind), index + first, instance, 0);
}

void ws_record_short_framing(lane_t *lane, const ws_framing_t *framing, unsigned bits)
{
    ws_instance_t instance = {.time = lane->pulse.rise, .bits = bits};
    ws_note_wrong_bit(lane, NULL);
    ws_record(lane, ws_tally_of(lane, framing->kind), lane->frame.bits - 1, instance, 0);
}

/* In a frame whose start is cut, the rest of a header may pass for LEDs, so there a pause is
 * allowed wherever one of the header's could be. */
bool ws_head_may_pause(const lane_t *lane)
{
    const ws_framing_t *head = &lane->result.head;
    uint64_t bits = lane->frame.bits;
    if (!head->model.pauses || bits > head->bits)
        return false;
    unsigned pauses = head->model.pauses >> (bits - 1) / 8;
    return lane->frame.lead_region == WS_IN_CUT_LED ? pauses != 0 : bits % 8 == 0 && pauses & 1u;
}

void ws_place_trailer_findings(lane_t *lane, uint64_t data_bits)
{
    for (ws_kind_t kind = 0; kind < WS_KIND_COUNT; kind++) {
        /* A pixel's place is an LED's, even where the frame lacks that LED. */
        if (!lane->tallies[kind] || kind == WS_PIXEL)
            continue;
        ws_finding_t *finding = &lane->tallies[kind]->finding;
        ws_place_t *places[] = {&finding->first.place, &finding->worst.place};
        for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
            if (places[i]->frame == lane->frame.index)
                ws_place_in_trailer(places[i], data_bits, lane->result.led_bits);
        }
    }
}
