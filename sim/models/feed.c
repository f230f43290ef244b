#include "models/feed.h"

#include "soc/contention.h"

static void find_span(espsim_feed_t *feed, const espsim_clock_t *clock, uint64_t cycle)
{
    if (cycle < feed->span_end)
        return;
    espsim_span_t span = espsim_memory_span(espsim_cycle_time(clock, cycle));
    feed->span_busy = span.busy;
    feed->span_end =
        span.end > WAVE_MAX_TIME ? UINT64_MAX : espsim_cycle_from_time(clock, span.end);
}

static void fill_through(espsim_feed_t *feed, const espsim_clock_t *clock, uint64_t cycle)
{
    while (feed->cycle < cycle) {
        find_span(feed, clock, feed->cycle + 1);
        uint64_t last = MIN(cycle, feed->span_end - 1);
        if (!feed->span_busy)
            feed->held = MIN(feed->capacity, feed->held + (last - feed->cycle) * feed->rate);
        feed->cycle = last;
    }
}

/* How many of the ticks after this one, up to `most`, lie in its span. */
static uint64_t ticks_left_in_span(const espsim_feed_t *feed, const espsim_clock_t *clock,
                                   uint64_t tick, uint64_t most)
{
    if (espsim_tick_cycle(clock, tick + most) < feed->span_end)
        return most;
    return espsim_tick_from_cycle(clock, feed->span_end) - tick - 1;
}

/* As espsim_feed_take, and no further than the end of one span. */
static size_t take_in_span(espsim_feed_t *feed, const espsim_clock_t *clock, uint64_t tick,
                           size_t wanted)
{
    fill_through(feed, clock, espsim_tick_cycle(clock, tick));
    if (feed->held < feed->word)
        return 0;
    feed->held -= feed->word;

    find_span(feed, clock, feed->cycle);
    bool keeps_up = !feed->span_busy && feed->rate * (clock->cycles / clock->ticks) >= feed->word;
    if (!keeps_up && !feed->span_busy)
        return 1;

    /* Either no tick gains anything, or each gains at least the word it takes. Then the FIFO's
     * level only falls or only rises, and the sums can be made once. */
    uint64_t more = ticks_left_in_span(feed, clock, tick, wanted - 1);
    if (!keeps_up)
        more = MIN(more, feed->held / feed->word);
    uint64_t last = espsim_tick_cycle(clock, tick + more);
    uint64_t gained = keeps_up ? (last - feed->cycle) * feed->rate : 0;
    feed->held = MIN(feed->capacity - feed->word, feed->held + gained - more * feed->word);
    feed->cycle = last;
    return 1 + more;
}

size_t espsim_feed_take(espsim_feed_t *feed, const espsim_clock_t *clock, uint64_t tick,
                        size_t wanted)
{
    size_t taken = 0;
    for (size_t more = 1; more && taken < wanted; taken += more)
        more = take_in_span(feed, clock, tick + taken, wanted - taken);
    return taken;
}
