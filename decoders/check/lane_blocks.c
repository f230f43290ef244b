#include "lane.h"

/* Below this, a block costs more than its bits do one by one. */
#define FEWEST_BITS 6

/* Where the times of a bit must lie for it to change nothing but counts and sums. That includes
 * faults of a kind that is already dense, so long as they are no worse than its worst. */
typedef struct {
    range_t range[WS_BIT_TIME_COUNT];
    int32_t one_from;
} ordinary_t;

static int32_t narrow(wave_time_t time)
{
    return (int32_t)CLAMP(time, 0, CHUNK_SPAN);
}

static range_t range_of(span_t span)
{
    return (range_t){narrow(span.from), narrow(span.until - 1)};
}

static bool range_holds(range_t range, int32_t value)
{
    return value >= range.min && value <= range.max;
}

static bool range_covers(range_t outer, range_t inner)
{
    return inner.min >= outer.min && inner.max <= outer.max;
}

static span_t ordinary_span(const lane_t *lane, ws_time_kind_t kind)
{
    span_t span = lane->bounds.window[kind].possible;
    const tally_t *tally = ws_tallied(lane, ws_kind_of_time(kind));
    if (ws_tally_is_dense(tally)) {
        ledsim_window_t window = lane->result.times[kind].window;
        span.from = MIN(span.from, window.min_ns * WAVE_NS - tally->worst_excess);
        span.until = MAX(span.until, window.max_ns * WAVE_NS + tally->worst_excess + 1);
    }
    if (kind <= WS_TIME_T1H && !ws_tally_is_dense(&lane->far_highs[kind])) {
        span_t near = lane->bounds.window[kind].near;
        span = (span_t){MAX(span.from, near.from), MIN(span.until, near.until)};
    }
    return span;
}

static ordinary_t ordinary_times(const lane_t *lane)
{
    const bounds_t *bounds = &lane->bounds;
    const tally_t *glitches = ws_tallied(lane, WS_GLITCH);
    span_t highs = {0, MIN(bounds->stuck_from, bounds->reset_from)};
    span_t lows = {ws_tally_is_dense(glitches) ? -glitches->worst_excess : bounds->glitch_until,
                   MIN(MIN(bounds->stall_from, bounds->gap_from), bounds->reset_from)};
    lows.from = MAX(lows.from, lane->result.rings ? 0 : RUNT);
    lows.until = MIN(lows.until, lane->pauses.from);
    const span_t limits[WS_BIT_TIME_COUNT] = {highs, highs, lows, lows, {0, CHUNK_SPAN}};

    ordinary_t ordinary = {.one_from = narrow(bounds->one_from)};
    for (ws_time_kind_t kind = 0; kind < WS_BIT_TIME_COUNT; kind++) {
        span_t span = ordinary_span(lane, kind);
        ordinary.range[kind] = range_of(
            (span_t){MAX(span.from, limits[kind].from), MIN(span.until, limits[kind].until)});
    }
    return ordinary;
}

static uint32_t count_of(const block_t *block, ws_time_kind_t kind)
{
    if (kind == WS_TIME_PERIOD)
        return block->count;
    return kind == WS_TIME_T1H || kind == WS_TIME_T1L ? block->ones : block->count - block->ones;
}

static bool is_ordinary(const ordinary_t *ordinary, const block_t *block)
{
    for (ws_time_kind_t kind = 0; kind < WS_BIT_TIME_COUNT; kind++) {
        if (count_of(block, kind) && !range_covers(ordinary->range[kind], block->range[kind]))
            return false;
    }
    return true;
}

static uint32_t ordinary_run(const ordinary_t *ordinary, const int32_t *edges, uint32_t limit)
{
    uint32_t count = 0;
    for (; count < limit; count++, edges += 2) {
        int32_t high = edges[1] - edges[0];
        unsigned value = high >= ordinary->one_from;
        if (!range_holds(ordinary->range[WS_TIME_T0H + value], high) ||
            !range_holds(ordinary->range[WS_TIME_T0L + value], edges[2] - edges[1]) ||
            !range_holds(ordinary->range[WS_TIME_PERIOD], edges[2] - edges[0]))
            break;
    }
    return count;
}

/* How many of the block's times of one kind lie in a span. */
static uint32_t count_within(const lane_t *lane, const block_t *block, ws_time_kind_t kind,
                             span_t span)
{
    range_t range = range_of(span);
    if (range_covers(range, block->range[kind]))
        return count_of(block, kind);
    if (block->range[kind].max < range.min || block->range[kind].min > range.max)
        return 0;
    range =
        (range_t){MAX(range.min, block->range[kind].min), MIN(range.max, block->range[kind].max)};
    if (kind == WS_TIME_T0H || kind == WS_TIME_T1H)
        return lane->kernels->count(block->highs, block->count, range);

    /* The lows of the other bit value become 0, which no range of real widths holds. */
    int32_t widths[BLOCK_BITS];
    const int32_t *edges = block->edges;
    for (size_t i = 0; i < block->count; i++) {
        int32_t high = edges[2 * i + 1] - edges[2 * i];
        int32_t low = edges[2 * i + 2] - edges[2 * i + 1];
        bool is_of_kind = (high >= block->one_from) == (kind == WS_TIME_T1L);
        widths[i] = kind == WS_TIME_PERIOD ? high + low : low * is_of_kind;
    }
    return lane->kernels->count(widths, block->count, range);
}

static void add_times(lane_t *lane, const block_t *block, ws_time_kind_t kind)
{
    uint32_t count = count_of(block, kind);
    if (!count)
        return;
    span_t extremes = {block->range[kind].min, (wave_time_t)block->range[kind].max + 1};
    ws_times_add(&lane->result.times[kind], count, extremes, block->sum[kind]);
    uint32_t wrong = count - count_within(lane, block, kind, lane->bounds.window[kind].possible);
    if (wrong)
        ws_tally_add_many(ws_tally_of(lane, ws_kind_of_time(kind)), lane->frame.index, wrong);
    if (kind <= WS_TIME_T1H) {
        ws_tally_add_many(&lane->far_highs[kind], lane->frame.index,
                          count - count_within(lane, block, kind, lane->bounds.window[kind].near));
    }
    if ((kind == WS_TIME_T0L || kind == WS_TIME_T1L) && extremes.from < lane->bounds.glitch_until) {
        ws_tally_add_many(ws_tally_of(lane, WS_GLITCH), lane->frame.index,
                          count_within(lane, block, kind, (span_t){0, lane->bounds.glitch_until}));
    }
}

static span_t bin_span(unsigned bin)
{
    return (span_t){bin * WAVE_NS - WAVE_NS / 2, bin * WAVE_NS + WAVE_NS / 2};
}

/* A simulator gives each bit value one width, and an analyser two: those are counted at a stroke.
 * Returns the number in the lowest bin, or -1 if some are in neither that nor the highest. */
static int64_t count_in_lowest_bin(const lane_t *lane, const block_t *block, ws_time_kind_t kind)
{
    uint32_t count = count_of(block, kind);
    unsigned first = histogram_bin(block->range[kind].min);
    unsigned last = histogram_bin(block->range[kind].max);
    if (!count || first == last)
        return count;
    uint32_t in_first = count_within(lane, block, kind, bin_span(first));
    return in_first + count_within(lane, block, kind, bin_span(last)) == count ? (int64_t)in_first
                                                                               : -1;
}

static void add_to_histogram(lane_t *lane, const block_t *block)
{
    ws_histogram_t *histogram = lane->histogram;
    int64_t zeros = count_in_lowest_bin(lane, block, WS_TIME_T0H);
    int64_t ones = zeros < 0 ? -1 : count_in_lowest_bin(lane, block, WS_TIME_T1H);
    if (ones < 0) {
        for (size_t i = 0, count = block->count; i < count; i++)
            ws_histogram_add(histogram, histogram_bin(block->highs[i]), 1);
        return;
    }
    for (ws_time_kind_t kind = WS_TIME_T0H; kind <= WS_TIME_T1H; kind++) {
        uint64_t lowest = (uint64_t)(kind == WS_TIME_T0H ? zeros : ones);
        if (!count_of(block, kind))
            continue;
        ws_histogram_add(histogram, histogram_bin(block->range[kind].min), lowest);
        ws_histogram_add(histogram, histogram_bin(block->range[kind].max),
                         count_of(block, kind) - lowest);
    }
}

static void keep_last_bits(frame_t *frame, const block_t *block)
{
    for (uint32_t i = block->count - MIN(block->count, 64); i < block->count; i++)
        frame->last_bits =
            frame->last_bits << 1 | ((unsigned)block->values[i / 8] >> (7 - i % 8) & 1u);
}

static void announce_bits(const lane_t *lane, const block_t *block, wave_time_t base)
{
    const ws_listener_t *listener = &lane->rules->listener;
    const int32_t *edges = block->edges;
    const ws_place_t first = ws_place_of(lane, lane->frame.bits);
    uint64_t led = first.led;
    unsigned bit = first.bit;
    ws_bit_t bits[BLOCK_BITS];
    for (uint32_t i = 0; i < block->count; i++, edges += 2) {
        bits[i] = (ws_bit_t){.place = {first.frame, led, bit, WS_IN_LED},
                             .value = edges[1] - edges[0] >= block->one_from,
                             .start = base + edges[0],
                             .high = edges[1] - edges[0],
                             .low = edges[2] - edges[1]};
        if (++bit == lane->result.led_bits) {
            bit = 0;
            led++;
        }
    }
    listener->bits(listener->context, lane->result.index, bits, block->count);
}

static void add_block(lane_t *lane, const block_t *block, wave_time_t base)
{
    for (ws_time_kind_t kind = 0; kind < WS_BIT_TIME_COUNT; kind++)
        add_times(lane, block, kind);
    add_to_histogram(lane, block);
    if (lane->trace)
        ws_trace_lend(lane->trace, base, block->edges + 1, 2 * (size_t)block->count);
    if (lane->makes_pixels)
        ws_pixels_add_block(lane, block, base);
    if (lane->trace)
        ws_trace_end_loan(lane->trace);
    if (lane->rules->listener.bits)
        announce_bits(lane, block, base);
    if (lane->frame.index < HISTORY_FIRST_FRAMES)
        keep_last_bits(&lane->frame, block);
    lane->frame.bits += block->count;
    const int32_t *last = block->edges + 2 * (block->count - 1);
    lane->pulse = (pulse_t){base + last[0], last[1] - last[0]};
    lane->last_low = last[2] - last[1];
    lane->last_edge = base + last[2];
}

/* Shortens a block to its ordinary bits, and measures them. Apart from long lows, it is quickest to
 * suppose that all are ordinary, until that has once been wrong. */
static void measure_ordinary(const lane_t *lane, block_t *block, bool *is_hopeful)
{
    ordinary_t ordinary = ordinary_times(lane);
    int32_t longest_low = MAX(ordinary.range[WS_TIME_T0L].max, ordinary.range[WS_TIME_T1L].max);
    block->one_from = ordinary.one_from;
    if (*is_hopeful) {
        lane->kernels->measure(block, longest_low);
        *is_hopeful = is_ordinary(&ordinary, block);
    }
    if (*is_hopeful)
        return;
    block->count = ordinary_run(&ordinary, block->edges, block->count);
    if (block->count >= FEWEST_BITS)
        lane->kernels->measure(block, longest_low);
}

/* A block runs from a rising edge that has been judged up to another. It cannot hold a frame's
 * head, LEDs that must wait for later bits, the bits that measure the lane's period, or a pulse
 * that may be the first sign of ringing. */
static bool can_start_block(const lane_t *lane)
{
    return lane->is_high && lane->frame.bits > lane->frame.lead_bits && !lane->lookahead_bits &&
           lane->pauses.from && (lane->last_low >= RUNT || lane->result.rings);
}

void ws_judge_edges(lane_t *lane, wave_time_t base, const int32_t *edges, size_t count,
                    block_t *block)
{
    bool is_hopeful = true;
    size_t next_try = lane->kernels ? 0 : count;
    for (size_t at = 0; at < count; at++) {
        ws_judge_edge(lane, base + edges[at]);
        if (at < next_try || count - at <= 2 * FEWEST_BITS || !can_start_block(lane))
            continue;
        block->edges = edges + at;
        block->count = (uint32_t)MIN((count - at - 1) / 2, BLOCK_BITS);
        measure_ordinary(lane, block, &is_hopeful);
        if (block->count < FEWEST_BITS) {
            next_try = at + 4 * FEWEST_BITS;
            continue;
        }
        add_block(lane, block, base);
        at += 2 * block->count;
    }
}
