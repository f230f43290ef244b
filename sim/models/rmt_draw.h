/* Turns the symbols that RMT's channels are reading into one stream of changes.
 *
 * Every edge of every channel falls on a grid of source-clock cycles. So each channel marks its
 * edges in a window of that grid, and one pass over the window gives them all in order of time. */
#ifndef ESPSIM_RMT_DRAW_H
#define ESPSIM_RMT_DRAW_H

#include "soc/clock.h"

#define ESPSIM_RMT_CHANNELS 8
#define ESPSIM_RMT_WINDOW_SLOTS 8192

/* A pulse is half of a symbol: 15 bits of duration in ticks, and then its level. */
#define ESPSIM_PULSE_TICKS(pulse) ((pulse)&0x7FFFu)
#define ESPSIM_PULSE_LEVEL(pulse) ((pulse) >> 15 & 1u)

/* What a channel sends next: `held`, and then the symbols from `next` up to `stop`, none of which
 * has a duration of 0. */
typedef struct {
    uint32_t held; /* a pulse that has been read from memory and has not begun; 0: none */
    const uint32_t *next, *stop;
    uint64_t cycle;   /* of the source clock, at which the next pulse begins */
    uint32_t divider; /* source cycles in a tick */
    uint32_t level;
    bool alternates; /* each pulse of those symbols has another level than the one before */
} espsim_rmt_reader_t;

typedef struct {
    espsim_clock_t clock; /* the source, undivided */
    uint32_t grid_cycles; /* divides the `cycle` and `divider` of each reader that is sending */
    espsim_rmt_reader_t readers[ESPSIM_RMT_CHANNELS];
    uint64_t window_cycle;
    size_t slots_given, slots_marked;
    uint8_t slots[ESPSIM_RMT_WINDOW_SLOTS]; /* bit n: channel n has an edge in this slot */
} espsim_rmt_lines_t;

/* Sets `stop` to the first symbol before `end` that has a duration of 0, or else to `end`. Returns
 * the source cycle at which all before `stop` will have been sent. */
uint64_t espsim_rmt_look_ahead(espsim_rmt_reader_t *reader, const uint32_t *end);

static inline bool espsim_rmt_symbol_ends(uint32_t symbol)
{
    return !ESPSIM_PULSE_TICKS(symbol) || !ESPSIM_PULSE_TICKS(symbol >> 16);
}

/* An espsim_draw_fn, whose context is an espsim_rmt_lines_t. */
size_t espsim_rmt_draw(void *context, wave_time_t until, wave_change_t *changes);

#endif
