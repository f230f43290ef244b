#include "models/dma_fifo.h"

#include "soc/contention.h"

static void find_span(espsim_dma_fifo_t *fifo, const espsim_clock_t *clock, uint64_t cycle)
{
    if (cycle < fifo->span_end)
        return;
    espsim_memory_span_t span = espsim_memory_span(espsim_cycle_time(clock, cycle));
    fifo->span_busy = span.busy;
    fifo->span_end =
        span.end > WAVE_MAX_TIME ? UINT64_MAX : espsim_cycle_from_time(clock, span.end);
}

static void fill_through(espsim_dma_fifo_t *fifo, const espsim_clock_t *clock, uint64_t cycle)
{
    while (fifo->cycle < cycle) {
        find_span(fifo, clock, fifo->cycle + 1);
        uint64_t last = MIN(cycle, fifo->span_end - 1);
        if (!fifo->span_busy)
            fifo->level = MIN(fifo->capacity, fifo->level + (last - fifo->cycle) * fifo->rate);
        fifo->cycle = last;
    }
}

/* Counts the ticks after this one, up to `max_ticks`, that come before the span ends. */
static uint64_t ticks_left_in_span(const espsim_dma_fifo_t *fifo, const espsim_clock_t *clock,
                                   uint64_t tick, uint64_t max_ticks)
{
    if (espsim_tick_cycle(clock, tick + max_ticks) < fifo->span_end)
        return max_ticks;
    return espsim_tick_from_cycle(clock, fifo->span_end) - tick - 1;
}

/* As espsim_dma_fifo_take, and no further than the end of one span. */
static size_t take_in_span(espsim_dma_fifo_t *fifo, const espsim_clock_t *clock, uint64_t tick,
                           size_t wanted)
{
    fill_through(fifo, clock, espsim_tick_cycle(clock, tick));
    if (fifo->level < fifo->word)
        return 0;
    fifo->level -= fifo->word;

    find_span(fifo, clock, fifo->cycle);
    bool keeps_up = !fifo->span_busy && fifo->rate * (clock->cycles / clock->ticks) >= fifo->word;
    if (!keeps_up && !fifo->span_busy)
        return 1;

    /* Here memory is either busy, so that the level only falls, or gives each tick at least the
     * word that it takes, so that the level only rises. Either way one sum covers all the ticks. */
    uint64_t more = ticks_left_in_span(fifo, clock, tick, wanted - 1);
    if (!keeps_up)
        more = MIN(more, fifo->level / fifo->word);
    uint64_t last = espsim_tick_cycle(clock, tick + more);
    uint64_t gained = keeps_up ? (last - fifo->cycle) * fifo->rate : 0;
    fifo->level = MIN(fifo->capacity - fifo->word, fifo->level + gained - more * fifo->word);
    fifo->cycle = last;
    return 1 + more;
}

size_t espsim_dma_fifo_take(espsim_dma_fifo_t *fifo, const espsim_clock_t *clock, uint64_t tick,
                            size_t wanted)
{
    size_t taken = 0;
    for (size_t more = 1; more && taken < wanted; taken += more)
        more = take_in_span(fifo, clock, tick + taken, wanted - taken);
    return taken;
}
