/* DMA filling a FIFO from memory while a peripheral drains it.
 *
 * The rule is a leaky bucket. In each source cycle in which memory is not busy, the FIFO's level
 * rises by `rate`, up to its capacity. If a tick falls in that cycle, it then takes one word, or
 * underruns if there is less. The code gives the same answers as stepping that rule cycle by cycle
 * would, but works out many ticks at once. */
#ifndef ESPSIM_DMA_FIFO_H
#define ESPSIM_DMA_FIFO_H

#include "soc/clock.h"

/* Amounts are in 65536ths of a bit. */
#define ESPSIM_FIFO_BIT UINT64_C(65536)

typedef struct {
    uint64_t rate;
    uint64_t capacity;
    uint64_t word;
    uint64_t level;
    uint64_t cycle; /* the last source cycle that `level` accounts for */
    /* The cycles from `cycle` up to this are all busy or all free. 0: not known. */
    uint64_t span_end;
    bool span_busy;
} espsim_dma_fifo_t;

/* Takes a word for each of up to `wanted` ticks in a row, and returns how many it took. That is 0
 * only if the first tick underruns. Ticks must come in order. */
size_t espsim_dma_fifo_take(espsim_dma_fifo_t *fifo, const espsim_clock_t *clock, uint64_t tick,
                            size_t wanted);

#endif
