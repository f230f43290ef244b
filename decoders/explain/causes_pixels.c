/* Causes of wrong colours in a sound signal. */
#include "inquiry.h"

/* The wire order in which the colour that was found is the one wanted, if there is just one. */
static bool find_order(const ws_result_t *lane, const ws_instance_t *instance, char *order)
{
    uint8_t channel_of[LEDSIM_MAX_CHANNELS];
    ledsim_order_parse(lane->order, channel_of);
    unsigned used = 0;
    for (unsigned k = 0; k < lane->channels; k++) {
        unsigned matches = 0;
        for (unsigned c = 0; c < lane->channels; c++) {
            if (instance->wanted.channel[c] == instance->found.channel[channel_of[k]]) {
                order[k] = "RGBWWW"[c];
                used |= 1u << c;
                matches++;
            }
        }
        if (matches != 1)
            return false;
    }
    return used == (1u << lane->channels) - 1;
}

static bool is_reordered(const ws_instance_t *instance)
{
    for (unsigned i = 0; i < LEDSIM_MAX_CHANNELS; i++) {
        int balance = 0;
        for (unsigned k = 0; k < LEDSIM_MAX_CHANNELS; k++) {
            balance += instance->found.channel[k] == instance->found.channel[i];
            balance -= instance->wanted.channel[k] == instance->found.channel[i];
        }
        if (balance)
            return false;
    }
    return !instance->missing && !instance->surplus;
}

bool ws_differs_in_first_bit(const ws_result_t *lane, const ws_instance_t *pixel)
{
    unsigned changes = 0;
    for (unsigned i = 0; i < lane->channels; i++)
        changes += (unsigned)__builtin_popcount(pixel->found.channel[i] ^ pixel->wanted.channel[i]);
    return changes == 1 && !pixel->place.bit;
}

bool ws_cause_color_order(const inquiry_t *inquiry)
{
    const ws_result_t *lane = inquiry->lane;
    const ws_instance_t *first = &inquiry->finding->first;
    if (!is_reordered(first) || !is_reordered(&inquiry->finding->worst))
        return false;
    ws_change_t change = {0};
    bool is_known = find_order(lane, first, change.order);
    WHY(inquiry, "The values are right and their order is not");
    if (is_known)
        WHY(inquiry, ": the wire carries %s", change.order);
    WHY(inquiry, ".");
    FIX(inquiry, "Set the driver's colour order to %s.", lane->order);
    if (is_known)
        ws_advise(inquiry, "the strip takes that order", &change);
    return true;
}

static bool is_complement(const ws_result_t *lane, const ws_instance_t *pixel)
{
    unsigned all_bits = (1u << lane->chipset->bits_per_channel) - 1;
    for (unsigned i = 0; i < lane->channels; i++) {
        if ((unsigned)(pixel->found.channel[i] ^ pixel->wanted.channel[i]) != all_bits)
            return false;
    }
    return !pixel->missing && !pixel->surplus;
}

bool ws_cause_complement(const inquiry_t *inquiry)
{
    const ws_finding_t *finding = inquiry->finding;
    if (!is_complement(inquiry->lane, &finding->first) ||
        finding->count < inquiry->lane->pixels_compared)
        return false;
    WHY(inquiry, "Every colour is the complement of the right one, so the data is inverted.");
    FIX(inquiry, "Take the inversion out of the driver, or swap its patterns for 0 and 1.");
    return true;
}
