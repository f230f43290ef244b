/* Builds the waveforms of lanes, and runs a checker on them. */
#ifndef LINES_H
#define LINES_H

#include "testing.h"
#include "ws/checker.h"

#define NS(count) (WAVE_NS * (wave_time_t)(count))
#define US(count) (WAVE_US * (wave_time_t)(count))
#define LATCH US(1000)

/* Levels are those of the datasheet: they are turned over for a part that idles high. */
typedef struct {
    const ledsim_chipset_t *chipset;
    wave_time_t high[2], low[2]; /* of a 0 and a 1 */
    bool starts_high, is_high;
    wave_time_t now;
    GArray *edges;    /* of wave_time_t */
    GArray *unknowns; /* likewise: where an unknown level starts or stops */
} line_t;

static inline wave_time_t middle_of(ledsim_window_t window, uint32_t otherwise_ns)
{
    if (window.min_ns && window.max_ns && window.max_ns < 3000)
        return NS(window.min_ns + window.max_ns) / 2;
    return NS(window.min_ns ? window.min_ns + 300 : otherwise_ns);
}

/* Its times are in the middle of the part's windows. */
static inline line_t line_new(const char *chipset_name)
{
    const ledsim_chipset_t *chipset = ledsim_chipset_find(chipset_name);
    g_assert(chipset);
    return (line_t){
        .chipset = chipset,
        .high = {middle_of(chipset->t0h, 400), middle_of(chipset->t1h, 0)},
        .low = {middle_of(chipset->t0l, 1000), middle_of(chipset->t1l, 600)},
        .edges = g_array_new(FALSE, FALSE, sizeof(wave_time_t)),
        .unknowns = g_array_new(FALSE, FALSE, sizeof(wave_time_t)),
    };
}

static inline void line_clear(line_t *line)
{
    g_array_unref(line->edges);
    g_array_unref(line->unknowns);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(line_t, line_clear)

static inline void put_level(line_t *line, bool high, wave_time_t length)
{
    if (!line->now)
        line->starts_high = high;
    else if (high != line->is_high)
        g_array_append_val(line->edges, line->now);
    line->is_high = high;
    line->now += length;
}

static inline void put_idle(line_t *line, wave_time_t length)
{
    put_level(line, false, length);
}

static inline void put_pulse(line_t *line, wave_time_t high, wave_time_t low)
{
    put_level(line, true, high);
    put_level(line, false, low);
}

static inline void put_bits(line_t *line, uint64_t bits, unsigned count)
{
    while (count--)
        put_pulse(line, line->high[bits >> count & 1], line->low[bits >> count & 1]);
}

static inline void put_leds(line_t *line, unsigned count)
{
    while (count--)
        put_bits(line, 0x12a5c3, 24);
}

static inline void put_frame(line_t *line, unsigned leds)
{
    put_leds(line, leds);
    put_idle(line, LATCH);
}

static inline void put_unknown(line_t *line, wave_time_t length)
{
    g_array_append_val(line->unknowns, line->now);
    line->now += length;
    g_array_append_val(line->unknowns, line->now);
}

static inline int compare_changes(const void *left, const void *right)
{
    const wave_change_t *a = left;
    const wave_change_t *b = right;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->plane - b->plane) * 1024 + a->group - b->group;
}

static inline void add_changes(GArray *changes, const GArray *times, size_t channel, uint16_t plane)
{
    for (guint i = 0; i < times->len; i++) {
        wave_change_t change = {g_array_index(times, wave_time_t, i), (uint16_t)(channel / 32),
                                plane, 1u << channel % 32};
        if (change.time)
            g_array_append_val(changes, change);
    }
}

/* Edges that coincide share a change, as they do in a real stream. */
static inline GArray *changes_of(const line_t *lines, const ws_lane_t *lanes, size_t count)
{
    GArray *changes = g_array_new(FALSE, FALSE, sizeof(wave_change_t));
    for (size_t i = 0; i < count; i++) {
        add_changes(changes, lines[i].edges, lanes[i].channel, WAVE_PLANE_LEVEL);
        add_changes(changes, lines[i].unknowns, lanes[i].channel, WAVE_PLANE_UNKNOWN);
    }
    g_array_sort(changes, compare_changes);
    wave_change_t *all = (void *)changes->data;
    guint kept = 0;
    for (guint i = 0; i < changes->len; i++) {
        if (kept && compare_changes(&all[kept - 1], &all[i]) == 0)
            all[kept - 1].toggled |= all[i].toggled;
        else
            all[kept++] = all[i];
    }
    return g_array_set_size(changes, kept);
}

#define MAX_TEST_CHANNELS 80

/* Line k goes on the channel of lane k, in batches of `batch` changes. */
static inline void feed(ws_checker_t *checker, const line_t *lines, wave_time_t resolution,
                        const ws_lane_t *lanes, size_t batch)
{
    wave_channel_t channels[MAX_TEST_CHANNELS] = {{0}};
    size_t count = ws_checker_lane_count(checker);
    wave_time_t end = 0;
    for (size_t i = 0; i < count; i++) {
        const GArray *unknowns = lines[i].unknowns;
        channels[lanes[i].channel] = (wave_channel_t){
            .name = "D",
            .starts_high = lines[i].starts_high != lines[i].chipset->idles_high,
            .starts_unknown = unknowns->len && !g_array_index(unknowns, wave_time_t, 0),
        };
        end = MAX(end, lines[i].now);
    }
    wave_info_t info = {
        .channel_count = MAX_TEST_CHANNELS, .channels = channels, .resolution = resolution};
    g_autoptr(GArray) changes = changes_of(lines, lanes, count);
    wave_sink_t *sink = ws_checker_sink(checker);
    assert_true(sink->begin(sink, &info, NULL));
    for (size_t at = 0; at < changes->len; at += batch) {
        assert_true(sink->write(sink, &g_array_index(changes, wave_change_t, at),
                                MIN(batch, changes->len - at), NULL));
    }
    assert_true(sink->end(sink, end, NULL));
}

/* Gives any sink a stream with a channel for each line. A name may have scopes, such as "top.dout".
 */
static inline void play(const line_t *lines, const char *const *names, size_t count,
                        wave_time_t resolution, wave_sink_t *sink)
{
    wave_channel_t channels[MAX_TEST_CHANNELS] = {{0}};
    ws_lane_t lanes[MAX_TEST_CHANNELS] = {{0}};
    wave_time_t end = 0;
    for (size_t i = 0; i < count; i++) {
        lanes[i].channel = i;
        channels[i].name = channels[i].full_name = names[i];
        channels[i].starts_high = lines[i].starts_high != lines[i].chipset->idles_high;
        end = MAX(end, lines[i].now);
    }
    wave_info_t info = {
        .channel_count = count,
        .channels = channels,
        .resolution = resolution,
        .resolution_source = resolution ? WAVE_RESOLUTION_STATED : WAVE_RESOLUTION_EXACT,
    };
    g_autoptr(GArray) changes = changes_of(lines, lanes, count);
    assert_true(sink->begin(sink, &info, NULL));
    assert_true(!changes->len || sink->write(sink, (void *)changes->data, changes->len, NULL));
    assert_true(sink->end(sink, end, NULL));
}

/* How one line is checked. Zeros are the defaults. */
typedef struct {
    ws_lane_t lane;
    ws_rules_t rules;
    wave_time_t resolution;
} setup_t;

static inline ws_checker_t *check_line(const line_t *line, setup_t setup)
{
    setup.lane.chipset = setup.lane.chipset ? setup.lane.chipset : line->chipset;
    ws_checker_t *checker = ws_checker_new(&setup.lane, 1, &setup.rules);
    feed(checker, line, setup.resolution, &setup.lane, 1000);
    return checker;
}

/* Requires a verdict and the kinds of the findings, such as "fail gap stall". */
#define assert_outcome(line, setup, outcome)                                                       \
    do {                                                                                           \
        g_autoptr(ws_checker_t) checked = check_line(line, setup);                                 \
        g_autofree char *found = outcome_of(ws_checker_result(checked, 0));                        \
        assert_string_equal(found, outcome);                                                       \
    } while (0)

static inline char *outcome_of(const ws_result_t *lane)
{
    GString *text = g_string_new(ws_verdict_name(lane->verdict));
    for (size_t i = 0; i < lane->finding_count; i++)
        g_string_append_printf(text, " %s", ws_kind_name(lane->findings[i].kind));
    return g_string_free(text, FALSE);
}

#endif
