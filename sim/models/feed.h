/* DMA filling a FIFO from memory while a peripheral drains it.
 *
 * In each source cycle in which memory is not busy, the FIFO gains `rate`, up to its capacity.
 * Then, if a tick in that cycle wants a word, it takes one or finds too little. The functions here
 * give the same answers as stepping that rule would, a stretch at a time. */
#ifndef ESPSIM_FEED_H
#define ESPSIM_FEED_H

#include "soc/clock.h"

/* Amounts are in 65536ths of a bit. */
#define ESPSIM_FEED_BIT UINT64_C(65536)

typedef struct {
    uint64_t rate;
    uint64_t capacity;
    uint64_t word;
    uint64_t held;
    uint64_t cycle; /* the last one that `held` takes account of */
    /* The cycles from `cycle` up to this are all busy or all free. 0: not known. */
    uint64_t span_end;
    bool span_busy;
} espsim_feed_t;

/* Takes a word for each of up to `wanted` ticks in a row, and returns how many. That is 0 only if
 * the first finds too little. Ticks must come in order. */
size_t espsim_feed_take(espsim_feed_t *feed, const espsim_clock_t *clock, uint64_t tick,
                        size_t wanted);

#endif
