#include "lane.h"

ws_kind_t ws_kind_of_time(ws_time_kind_t kind)
{
    static const ws_kind_t kinds[WS_TIME_COUNT] = {WS_T0H, WS_T1H,    WS_T0L,
                                                   WS_T1L, WS_PERIOD, WS_RESET};
    return kinds[kind];
}

void ws_times_add(ws_times_t *times, uint64_t count, span_t extremes, wave_time_t sum)
{
    times->min = times->count ? MIN(times->min, extremes.from) : extremes.from;
    times->max = MAX(times->max, extremes.until - 1);
    times->sum += (double)sum;
    times->count += count;
}

static void add_time(ws_times_t *times, wave_time_t width)
{
    ws_times_add(times, 1, (span_t){width, width + 1}, width);
}

/* Records a stretch of the bit at `index`. */
static void record(lane_t *lane, ws_kind_t kind, uint64_t index, span_t stretch, int64_t excess)
{
    ws_instance_t instance = {.time = stretch.from, .value = stretch.until - stretch.from};
    ws_record(lane, ws_tally_of(lane, kind), index, instance, excess);
}

static void judge_time(lane_t *lane, ws_time_kind_t kind, uint64_t index, span_t stretch)
{
    ws_times_t *times = &lane->result.times[kind];
    wave_time_t width = stretch.until - stretch.from;
    span_t possible = lane->bounds.window[kind].possible;
    add_time(times, width);
    if (span_holds(possible, width))
        return;
    int64_t excess = width < possible.from ? times->window.min_ns * WAVE_NS - width
                                           : width - times->window.max_ns * WAVE_NS;
    record(lane, ws_kind_of_time(kind), index, stretch, excess);
    if (kind <= WS_TIME_T1H && !span_holds(lane->bounds.window[kind].near, width)) {
        ws_instance_t instance = {.time = stretch.from, .value = width};
        ws_record(lane, &lane->far_highs[kind], index, instance, excess);
    }
}

static bool is_one(const lane_t *lane)
{
    return lane->pulse.high >= lane->bounds.one_from;
}

/* Any high, whether the capture holds all of it or not. */
static void judge_long_high(lane_t *lane, span_t stretch, bool never_ends)
{
    wave_time_t high = stretch.until - stretch.from;
    if (high >= lane->bounds.reset_from)
        record(lane, WS_INVERTED, lane->frame.bits, stretch, high);
    if (high >= lane->bounds.stuck_from && lane->pulse_is_whole) {
        ws_instance_t instance = {.time = stretch.from, .value = high, .never_ends = never_ends};
        ws_record(lane, ws_tally_of(lane, WS_STUCK_HIGH), lane->frame.bits, instance, high);
    }
}

static void end_high(lane_t *lane, span_t stretch)
{
    judge_long_high(lane, stretch, false);
    if (!lane->pulse_is_whole)
        return;
    wave_time_t high = stretch.until - stretch.from;
    lane->pulse = (pulse_t){stretch.from, high};
    lane->awaits_low = true;
    lane->result.rings |= high < RUNT && lane->last_low < RUNT;
    if (!lane->histogram)
        lane->histogram = g_new0(ws_histogram_t, 1);
    ws_histogram_add(lane->histogram, histogram_bin(high), 1);
    if (high >= lane->bounds.stuck_from)
        add_time(&lane->result.times[WS_TIME_T1H], high);
    else
        judge_time(lane, is_one(lane) ? WS_TIME_T1H : WS_TIME_T0H, lane->frame.bits, stretch);
    ws_frame_add_bit(lane, is_one(lane));
}

static void watch_pauses(lane_t *lane, span_t low)
{
    wave_time_t length = low.until - low.from;
    if (!lane->pauses.from)
        ws_pauses_calibrate(&lane->pauses, lane->pulse.high + length, lane->result.resolution);
    else if (length >= lane->pauses.from)
        ws_pauses_add(&lane->pauses, lane->frame.bits, low.from, length, lane->result.led_bits);
}

/* A low that is only a little too long is no pause, and is judged as any other. */
static bool is_allowed_pause(const lane_t *lane, wave_time_t low)
{
    const bounds_t *bounds = &lane->bounds;
    return low >= MIN(bounds->stall_from, bounds->gap_from) && low < bounds->reset_from &&
           ws_head_may_pause(lane);
}

/* A low between two pulses. */
static void judge_low(lane_t *lane, span_t stretch)
{
    const bounds_t *bounds = &lane->bounds;
    uint64_t index = lane->frame.bits - 1;
    wave_time_t low = stretch.until - stretch.from;
    lane->result.rings |= low < RUNT && lane->pulse.high < RUNT;
    if (is_allowed_pause(lane, low))
        return;
    if (low < bounds->reset_from)
        watch_pauses(lane, stretch);
    if (low >= bounds->reset_from) {
        add_time(&lane->result.times[WS_TIME_RESET], low);
        if (low < bounds->family_reset_from)
            record(lane, WS_RESET, index, stretch, -low);
    } else if (low >= bounds->gap_from) {
        add_time(&lane->result.gaps, low);
        record(lane, WS_GAP, index, stretch, low);
    } else if (low >= bounds->stall_from) {
        record(lane, WS_STALL, index, stretch, low);
    } else {
        if (low < bounds->glitch_until)
            record(lane, WS_GLITCH, index, stretch, -low);
        judge_time(lane, is_one(lane) ? WS_TIME_T1L : WS_TIME_T0L, index, stretch);
        if (lane->pulse.high < bounds->stuck_from)
            judge_time(lane, WS_TIME_PERIOD, index, (span_t){lane->pulse.rise, stretch.until});
    }
}

static void announce_bit(const lane_t *lane, wave_time_t low, bool low_is_cut)
{
    const ws_listener_t *listener = &lane->rules->listener;
    ws_bit_t bit = {
        .place = ws_place_of(lane, lane->frame.bits - 1),
        .value = is_one(lane),
        .ends_frame = low_is_cut || low >= lane->bounds.reset_from,
        .low_is_cut = low_is_cut,
        .start = lane->pulse.rise,
        .high = lane->pulse.high,
        .low = low,
    };
    listener->bits(listener->context, lane->result.index, &bit, 1);
}

static void end_low(lane_t *lane, span_t stretch, bool is_cut)
{
    wave_time_t low = stretch.until - stretch.from;
    bool is_reset = low >= lane->bounds.reset_from;
    lane->has_rested |= is_reset;
    lane->last_low = lane->awaits_low ? low : INT64_MAX;
    if (!lane->awaits_low)
        return;
    lane->awaits_low = false;
    if (!is_cut)
        judge_low(lane, stretch);
    if (lane->rules->listener.bits)
        announce_bit(lane, low, is_cut);
    if (is_reset || (is_cut && low >= lane->bounds.frame_edge_from))
        ws_frame_end(lane, false);
}

void ws_judge_edge(lane_t *lane, wave_time_t time)
{
    span_t stretch = {lane->last_edge, time};
    lane->last_edge = time;
    lane->is_high = !lane->is_high;
    if (lane->trace)
        ws_trace_edge(lane->trace, time, lane->is_high != lane->result.chipset->idles_high);
    if (lane->is_high) {
        end_low(lane, stretch, false);
        lane->pulse_is_whole = true;
    } else {
        end_high(lane, stretch);
    }
}

void ws_judge_unknown(lane_t *lane, wave_time_t time)
{
    bool in_pulse = lane->is_high && lane->pulse_is_whole;
    bool in_low = lane->awaits_low && time - lane->last_edge < lane->bounds.reset_from;
    tally_t *tally = in_pulse || in_low ? ws_tally_of(lane, WS_UNKNOWN_LEVEL)
                                        : ws_mild_tally(lane, WS_UNKNOWN_LEVEL);
    ws_record(lane, tally, lane->frame.bits - lane->awaits_low, (ws_instance_t){.time = time}, 0);
}

void ws_judge_end(lane_t *lane, wave_time_t end)
{
    span_t stretch = {lane->last_edge, end};
    if (lane->is_high)
        judge_long_high(lane, stretch, true);
    else
        end_low(lane, stretch, true);
    if (lane->frame.bits)
        ws_frame_end(lane, true);
}
