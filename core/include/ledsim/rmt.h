/* The encoder for a transmitter that sends a symbol for each LED bit, as the ESP32's RMT does.
 *
 * A symbol takes four bytes, so a whole frame of them would take 96 bytes an RGB LED. The buffer
 * holds only the wire bytes, and the port's interrupt makes symbols as the hardware has room. */
#ifndef LEDSIM_RMT_H
#define LEDSIM_RMT_H

#include "ledsim/encoder.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Writes lane 0's wire bytes, then lane 1's, and so on, with nothing between them. */
extern const ledsim_encoder_t ledsim_rmt_encoder;

/* One lane's symbols. Every pulse is high, so the port inverts a lane that idles high. */
typedef struct {
    uint32_t by_pair[4][2]; /* for each value of two bits */
    uint32_t latch;
} ledsim_rmt_symbols_t;

ledsim_rmt_symbols_t ledsim_rmt_symbols(const ledsim_plan_t *plan, unsigned lane);

/* A refill makes no progress with less room than this, since it takes whole bytes. */
#define LEDSIM_RMT_SYMBOLS_PER_BYTE 8u

/* Continues a lane's frame, of which `written` symbols have been made, with up to `room` more.
 * Returns how many it wrote, and sets `done` if the last of them is the latch.
 *
 * It is inlined and reads no constants from memory, so a handler in IRAM needs nothing from flash.
 * `out` is volatile because the RMT's memory must be written in whole words, which memcpy may not
 * do. */
#ifdef __GNUC__
__attribute__((always_inline))
#endif
static inline size_t
ledsim_rmt_refill(const ledsim_rmt_symbols_t *symbols, const uint8_t *wire_bytes, size_t length,
                  size_t written, size_t room, volatile uint32_t *out, bool *done)
{
    size_t first = written / LEDSIM_RMT_SYMBOLS_PER_BYTE;
    size_t left = length - first;
    bool ends = left * LEDSIM_RMT_SYMBOLS_PER_BYTE < room;
    size_t count = ends ? left : room / LEDSIM_RMT_SYMBOLS_PER_BYTE;
    const uint8_t *end = wire_bytes + first + count;
    for (const uint8_t *next = wire_bytes + first; next != end; next++) {
        unsigned byte = *next;
#ifdef __GNUC__
#pragma GCC unroll 4
#endif
        for (unsigned shift = 8; shift > 0; shift -= 2) {
            const uint32_t *pair = symbols->by_pair[byte >> (shift - 2) & 3u];
            *out++ = pair[0];
            *out++ = pair[1];
        }
    }
    if (ends)
        *out = symbols->latch;
    *done = ends;
    return count * LEDSIM_RMT_SYMBOLS_PER_BYTE + ends;
}

#ifdef __cplusplus
}
#endif
#endif
