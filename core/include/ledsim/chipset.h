/* LED parts: one profile for each datasheet revision. */
#ifndef LEDSIM_CHIPSET_H
#define LEDSIM_CHIPSET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LEDSIM_MAX_CHANNELS 6 /* red, green, blue and three whites */
#define LEDSIM_MAX_FRAMING_BYTES 16

/* Both limits are inclusive. A limit of 0 means that the datasheet gives none. */
typedef struct {
    uint32_t min_ns;
    uint32_t max_ns;
} ledsim_window_t;

/* FastLED's form: a 0 is high for T1, a 1 for T1 + T2, and a bit lasts T1 + T2 + T3. */
typedef struct {
    uint16_t t1_ns;
    uint16_t t2_ns;
    uint16_t t3_ns;
} ledsim_triplet_t;

/* Bytes that open each frame. Their complement follows them on the wire. */
typedef struct {
    uint8_t length;       /* before the complement: 0, or the bytes of one LED */
    uint8_t bytes[4];     /* what the encoder sends */
    uint8_t free_bits[4]; /* a mask of the bits that are settings, and may have any value */
} ledsim_preamble_t;

/* A header or a trailer: bytes that are sent as they are, before the first LED or after the last.
 */
typedef struct {
    uint8_t length;
    uint8_t bytes[LEDSIM_MAX_FRAMING_BYTES];     /* what the encoder sends */
    uint8_t free_bits[LEDSIM_MAX_FRAMING_BYTES]; /* as in a preamble */
    /* Of a header: bit k lets the line pause after bytes[k], for any time short of a reset. The
     * encoder sends no pause. */
    uint16_t pauses;
} ledsim_framing_t;

/* A frame is a head, the LEDs and a trailer. The head is a header or a preamble, never both, and
 * most parts have only the LEDs.
 *
 * On a part that idles high, "high" means the leading pulse, which is low on the wire. */
typedef struct {
    const char *name;
    const char *aliases; /* separated by spaces; may be NULL */
    const char *family;  /* shared by the revisions that are sold under one name */
    ledsim_window_t t0h, t1h, t0l, t1l, period;
    ledsim_triplet_t fastled;     /* zeros where FastLED has none */
    ledsim_triplet_t recommended; /* set only where the windows' centres would mislead */
    uint16_t reset_min_us;
    uint16_t fastled_reset_us;
    char order[LEDSIM_MAX_CHANNELS + 1]; /* on the wire, such as "GRB" */
    uint8_t bits_per_channel;            /* 8, or 16 with the high byte first */
    bool idles_high;
    bool reserves_ff; /* an LED's first byte may not be FF, so FE is sent for it */
    ledsim_preamble_t preamble;
    const ledsim_framing_t *header;  /* may be NULL */
    const ledsim_framing_t *trailer; /* may be NULL */
} ledsim_chipset_t;

/* The bytes before a frame's first LED. */
static inline uint32_t ledsim_head_bytes(const ledsim_chipset_t *chipset)
{
    return chipset->header ? chipset->header->length : 2u * chipset->preamble.length;
}

static inline uint32_t ledsim_trailer_bytes(const ledsim_chipset_t *chipset)
{
    return chipset->trailer ? chipset->trailer->length : 0u;
}

/* Whether the head and the trailer are within their limits. */
static inline bool ledsim_framing_is_valid(const ledsim_chipset_t *chipset)
{
    return chipset->preamble.length <= (chipset->header ? 0 : sizeof chipset->preamble.bytes) &&
           ledsim_head_bytes(chipset) <= LEDSIM_MAX_FRAMING_BYTES &&
           ledsim_trailer_bytes(chipset) <= LEDSIM_MAX_FRAMING_BYTES;
}

/* Where a profile's figures come from. */
typedef struct {
    const char *kind; /* "datasheet", "datasheet_derived" or "secondary" (someone's quote of it) */
    const char *reference;
} ledsim_source_t;

/* Each built-in part is also a constant, named after it with _ for -, such as
 * ledsim_chipset_ws2812b or ledsim_chipset_sk6812_rgbw. Firmware that uses these links only the
 * parts that it names. The four functions below link the whole table. */
#define LEDSIM_CHIPSET_ROW(id, ...) extern const ledsim_chipset_t ledsim_chipset_##id;
#include "ledsim/chipsets.def"
#undef LEDSIM_CHIPSET_ROW

size_t ledsim_chipset_count(void);

/* Returns NULL past the end of the table. */
const ledsim_chipset_t *ledsim_chipset_at(size_t index);

/* Finds a part by its name or an alias, in any letter case. Returns NULL if there is none. */
const ledsim_chipset_t *ledsim_chipset_find(const char *name);

/* Returns NULL for a part that is not built in. */
const ledsim_source_t *ledsim_chipset_source(const ledsim_chipset_t *chipset);

/* Reads an order such as "GRBW": R, G and B once each, and up to three W, in any case. Sets
 * channel_of[k] to the colour sent k-th (0 red, 1 green, 2 blue, 3 to 5 white), and returns the
 * number of channels, or 0 if the text is no order. */
unsigned ledsim_order_parse(const char *order, uint8_t channel_of[LEDSIM_MAX_CHANNELS]);

#ifdef __cplusplus
}
#endif
#endif
