#include "lane.h"

/* Enough for 10,000 RGB LEDs, in 4 MB. */
#define MAX_HELD_EVENTS (1u << 19)

/* A held event is its time doubled, plus 1 if it is the start of an unknown level. */
typedef int64_t event_t;

lane_t *ws_lane_new(const ws_lane_t *settings, size_t index, const ws_rules_t *rules)
{
    lane_t *lane = g_new0(lane_t, 1);
    const ledsim_chipset_t *chipset = settings->chipset;
    ws_result_t *result = &lane->result;
    lane->settings = *settings;
    result->index = index;
    result->channel = settings->channel;
    lane->rules = rules;
    lane->shortest_wrong_zero = INT64_MAX;
    lane->lengths = g_array_new(FALSE, TRUE, sizeof(tally_t));
    lane->log = g_array_new(FALSE, FALSE, sizeof(logged_frame_t));
    lane->sample = g_array_new(FALSE, TRUE, sizeof(ws_frame_t));
    lane->trace = rules->keeps_detail ? ws_trace_new() : NULL;

    g_strlcpy(result->order, settings->order ? settings->order : chipset->order,
              sizeof result->order);
    result->chipset = chipset;
    result->channels = ledsim_order_parse(result->order, lane->channel_of);
    g_assert(result->channels);
    result->led_bits = result->channels * chipset->bits_per_channel;
    result->head = ws_head_of(chipset);
    result->trailer = ws_trailer_of(chipset);
    result->leds = settings->leds;
    result->expected_frames = settings->expected_frames;
    result->has_expected =
        rules->expected.frame && (settings->expected_frames || rules->expected.exhaustive);
    for (ws_time_kind_t kind = 0; kind < WS_TIME_COUNT; kind++)
        result->times[kind].window = ws_window_of(chipset, kind);

    lane->makes_pixels = result->has_expected || rules->listener.pixel || rules->keeps_detail ||
                         chipset->reserves_ff || result->trailer.bits;
    lane->lookahead_bits = result->trailer.bits / result->led_bits * result->led_bits;
    lane->led.pulses =
        g_new(pulse_t, MAX(result->head.bits, result->led_bits + lane->lookahead_bits));
    ws_frame_reset(lane, 0);
    return lane;
}

void ws_lane_free(lane_t *lane)
{
    for (guint i = 0; i < lane->sample->len; i++)
        g_free(g_array_index(lane->sample, ws_frame_t, i).colors);
    g_array_unref(lane->sample);
    g_array_unref(lane->lengths);
    g_array_unref(lane->log);
    for (ws_kind_t kind = 0; kind < WS_KIND_COUNT; kind++) {
        g_free(lane->tallies[kind]);
        g_free(lane->mild_tallies[kind]);
    }
    ws_cycles_clear(&lane->cycles);
    ws_history_clear(&lane->history);
    if (lane->held)
        g_array_unref(lane->held);
    ws_trace_free(lane->trace);
    g_free((char *)lane->result.name);
    ws_histogram_free(lane->histogram);
    g_free(lane->led.pulses);
    g_free(lane->findings);
    g_free(lane);
}

void ws_lane_begin(lane_t *lane, const wave_info_t *info, const kernels_t *kernels)
{
    const ws_rules_t *rules = lane->rules;
    const ledsim_chipset_t *chipset = lane->result.chipset;
    lane->result.resolution = info->resolution;
    lane->bounds = ws_bounds(chipset, info->resolution, rules->max_gap,
                             ws_slowest_to_latch(rules, chipset)->reset_min_us);
    lane->survey = (survey_t){.resolution = info->resolution, .slow_from = lane->bounds.stuck_from};
    lane->cycles = (cycles_t){.resolution = info->resolution, .last_edge = info->start};
    lane->kernels = kernels;
    lane->last_arrival = lane->last_edge = info->start;

    lane->result.has_channel = lane->settings.channel < info->channel_count;
    if (!lane->result.has_channel) {
        lane->result.name = g_strdup_printf("(lane %zu)", lane->result.index);
        return;
    }
    const wave_channel_t *channel = &info->channels[lane->settings.channel];
    lane->result.name = g_strdup(channel->name);
    lane->arrives_high = lane->is_high =
        channel->starts_high != (chipset->idles_high != lane->settings.inverts);
    lane->is_unknown = channel->starts_unknown;
    lane->has_begun = !channel->starts_unknown;
    lane->unknown_since = info->start;
}

static wave_time_t event_time(event_t event)
{
    return (event - (event & 1)) / 2;
}

/* Decodes just enough of the held frame to align it. Its first event is a rising edge. */
static void align_held(lane_t *lane, bool ends_cut)
{
    uint64_t edges = 0;
    uint8_t opening[LEDSIM_MAX_FRAMING_BYTES] = {0};
    wave_time_t rise = 0;
    for (guint i = 0; i < lane->held->len; i++) {
        event_t event = g_array_index(lane->held, event_t, i);
        if (event & 1)
            continue;
        if (edges % 2 == 0)
            rise = event_time(event);
        else if (edges / 2 < MAX_FRAMING_BITS && event_time(event) - rise >= lane->bounds.one_from)
            opening[edges / 16] |= (uint8_t)(0x80u >> edges / 2 % 8);
        edges++;
    }
    ws_frame_align(lane, edges / 2, opening, ends_cut);
}

static void release(lane_t *lane, bool ends_cut)
{
    align_held(lane, ends_cut);
    g_autoptr(GArray) held = g_steal_pointer(&lane->held);
    for (guint i = 0; i < held->len; i++) {
        event_t event = g_array_index(held, event_t, i);
        if (event & 1)
            ws_judge_unknown(lane, event_time(event));
        else
            ws_judge_edge(lane, event_time(event));
    }
}

static void hold(lane_t *lane, event_t event)
{
    g_array_append_val(lane->held, event);
    if (lane->held->len == MAX_HELD_EVENTS) {
        lane->result.unaligned = true;
        release(lane, true);
    }
}

static bool has_been_idle(const lane_t *lane, wave_time_t now, wave_time_t length)
{
    return !lane->arrives_high && now - lane->last_arrival >= length;
}

/* One step of FNV-1a, on a whole time at once. */
static void hash_edge(lane_t *lane, wave_time_t time)
{
    uint64_t hash = (lane->result.edge_hash ^ (uint64_t)time) * UINT64_C(0x100000001b3);
    lane->result.edge_hash = hash ^ hash >> 32;
}

static void arrive(lane_t *lane, wave_time_t time)
{
    /* The step from an unknown level to the first known one is no edge. */
    if (!lane->has_begun || (!lane->result.edges && time == lane->last_arrival)) {
        lane->arrives_high = lane->is_high = !lane->is_high;
        return;
    }
    bool rises = !lane->arrives_high;
    if (!lane->survey.is_certain)
        ws_survey_edge(&lane->survey, time, rises);
    ws_cycles_edge(&lane->cycles, time, rises);
    if (lane->rules->hashes_edges)
        hash_edge(lane, time);
    if (lane->held && has_been_idle(lane, time, lane->bounds.reset_from))
        release(lane, false);
    if (rises && !lane->has_risen && !has_been_idle(lane, time, lane->bounds.frame_edge_from))
        lane->held = g_array_new(FALSE, FALSE, sizeof(event_t));
    lane->has_risen |= rises;
    lane->arrives_high = rises;
    lane->last_arrival = time;
    lane->result.edges++;

    if (lane->held)
        hold(lane, time * 2);
    else
        ws_judge_edge(lane, time);
}

/* The edges have been judged, so the times include their highs. */
static void sample_cycles(lane_t *lane, wave_time_t base, const int32_t *edges, size_t count)
{
    const ws_times_t *zeros = &lane->result.times[WS_TIME_T0H];
    const ws_times_t *ones = &lane->result.times[WS_TIME_T1H];
    ws_cycles_edges(&lane->cycles, base, edges, count, !lane->arrives_high,
                    (zeros->count ? zeros : ones)->min, (ones->count ? ones : zeros)->max);
}

void ws_lane_take_edges(lane_t *lane, wave_time_t base, const int32_t *edges, size_t count,
                        block_t *scratch)
{
    size_t at = 0;
    while (at < count && (!lane->has_risen || lane->held))
        arrive(lane, base + edges[at++]);
    if (at == count)
        return;
    for (size_t i = at; i < count && !lane->survey.is_certain; i++)
        ws_survey_edge(&lane->survey, base + edges[i], lane->arrives_high == (i - at) % 2);
    for (size_t i = at; i < count && lane->rules->hashes_edges; i++)
        hash_edge(lane, base + edges[i]);
    ws_judge_edges(lane, base, edges + at, count - at, scratch);
    sample_cycles(lane, base, edges + at, count - at);
    lane->result.edges += count - at;
    lane->arrives_high = lane->is_high;
    lane->last_arrival = lane->last_edge;
}

void ws_lane_toggle_unknown(lane_t *lane, wave_time_t time)
{
    lane->is_unknown = !lane->is_unknown;
    if (!lane->has_begun) {
        /* A simulation opens with x. For this lane, the capture starts where that ends. */
        lane->has_begun = true;
        lane->last_arrival = lane->last_edge = lane->cycles.last_edge = time;
    } else if (!lane->is_unknown) {
        ws_survey_unknown(&lane->survey, time - lane->unknown_since);
    } else {
        lane->unknown_since = time;
        if (lane->held)
            hold(lane, time * 2 + 1);
        else
            ws_judge_unknown(lane, time);
    }
}

void ws_lane_end(lane_t *lane, wave_time_t end)
{
    if (lane->held)
        release(lane, !has_been_idle(lane, end, lane->bounds.frame_edge_from));
    if (lane->has_begun)
        ws_judge_end(lane, end);
    ws_cycles_end(&lane->cycles, end, lane->is_high);
    ws_lengths_end(lane);
    ws_expected_end(lane, end);
    ws_lane_sum_up(lane);
}
