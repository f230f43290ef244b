#include "ws/framing.h"

#include <string.h>

ws_framing_t ws_head_of(const ledsim_chipset_t *chipset)
{
    const ledsim_preamble_t *preamble = &chipset->preamble;
    unsigned bits = 8 * ledsim_head_bytes(chipset);
    if (chipset->header)
        return (ws_framing_t){WS_IN_HEADER, WS_HEADER, bits, *chipset->header};
    ws_framing_t head = {WS_IN_PREAMBLE, WS_PREAMBLE, bits, {.length = preamble->length}};
    memcpy(head.model.bytes, preamble->bytes, sizeof preamble->bytes);
    memcpy(head.model.free_bits, preamble->free_bits, sizeof preamble->free_bits);
    return head;
}

ws_framing_t ws_trailer_of(const ledsim_chipset_t *chipset)
{
    return (ws_framing_t){WS_IN_TRAILER, WS_TRAILER, 8 * ledsim_trailer_bytes(chipset),
                          chipset->trailer ? *chipset->trailer : (ledsim_framing_t){0}};
}

unsigned ws_framing_bits(const ledsim_chipset_t *chipset)
{
    return 8 * (ledsim_head_bytes(chipset) + ledsim_trailer_bytes(chipset));
}

/* The bytes past the model's are a preamble's complement, which follows the settings as sent. */
static unsigned wrong_bits_of_byte(const ledsim_framing_t *model, const uint8_t *sent, unsigned at)
{
    unsigned own = at % model->length;
    unsigned free_bits = model->free_bits[own];
    unsigned proper = (model->bytes[own] & ~free_bits) | (sent[own] & free_bits);
    return sent[at] ^ (at == own ? proper : proper ^ 0xffu);
}

unsigned ws_next_wrong_bit(const ws_framing_t *framing, const uint8_t *sent, unsigned from)
{
    while (from < framing->bits &&
           !(wrong_bits_of_byte(&framing->model, sent, from / 8) & 0x80u >> from % 8))
        from++;
    return from;
}

unsigned ws_trailer_bits_among(uint64_t bits, unsigned led_bits, unsigned trailer_bits)
{
    if (trailer_bits % led_bits && bits % led_bits == 0)
        return 0;
    return bits < trailer_bits ? (unsigned)bits : trailer_bits;
}

void ws_place_in_trailer(ws_place_t *place, uint64_t data_bits, unsigned led_bits)
{
    uint64_t index = place->led * led_bits + place->bit;
    if (place->region == WS_IN_LED && index >= data_bits)
        *place = (ws_place_t){place->frame, 0, (unsigned)(index - data_bits), WS_IN_TRAILER};
}

const char *ws_region_name(ws_region_t region)
{
    static const char *const names[] = {[WS_IN_PREAMBLE] = "preamble",
                                        [WS_IN_HEADER] = "header",
                                        [WS_IN_CUT_LED] = "cut-led",
                                        [WS_IN_TRAILER] = "trailer"};
    return names[region];
}
