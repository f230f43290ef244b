/* What a frame holds besides its LEDs. A preamble, a header and a trailer all take one form here.
 */
#ifndef WS_FRAMING_H
#define WS_FRAMING_H

#include "ledsim/chipset.h"
#include "ws/kinds.h"

/* Outside an LED, a place's `led` is 0. */
typedef enum {
    WS_IN_NOTHING, /* the finding has no place, and every figure of it is 0 */
    WS_IN_LED,
    WS_IN_PREAMBLE, /* `bit` counts from the frame's start */
    WS_IN_HEADER,   /* likewise */
    WS_IN_CUT_LED,  /* likewise, before LED 0 of a frame that the capture's start cuts */
    WS_IN_TRAILER,  /* `bit` counts from the trailer's start */
} ws_region_t;

typedef struct {
    uint64_t frame;
    uint64_t led;
    unsigned bit; /* in wire order */
    ws_region_t region;
} ws_place_t;

typedef struct {
    ws_region_t region;
    ws_kind_t kind; /* of the finding where it is wrong */
    unsigned bits;  /* 0 if the part has none; a preamble's complement counts */
    ledsim_framing_t model;
} ws_framing_t;

ws_framing_t ws_head_of(const ledsim_chipset_t *chipset);
ws_framing_t ws_trailer_of(const ledsim_chipset_t *chipset);

/* The bits of the head and the trailer together. */
unsigned ws_framing_bits(const ledsim_chipset_t *chipset);

/* The first wrong bit from `from` on, among the bytes that were sent; framing->bits if none is. */
unsigned ws_next_wrong_bit(const ws_framing_t *framing, const uint8_t *sent, unsigned from);

/* How many of the bits that follow a frame's head are its trailer. That is none if they are whole
 * LEDs, and the trailer would have left them otherwise. */
unsigned ws_trailer_bits_among(uint64_t bits, unsigned led_bits, unsigned trailer_bits);

/* Until a frame ends, its trailer looks like more LEDs. This corrects a place that was taken for
 * one of them, given the bits of the frame's true LEDs. */
void ws_place_in_trailer(ws_place_t *place, uint64_t data_bits, unsigned led_bits);

/* As reports spell it: "preamble". NULL for an LED, and for no place. */
const char *ws_region_name(ws_region_t region);

#endif
