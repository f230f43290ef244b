/* A [capture] section takes a file that something else made, such as an HDL simulator or a bench.
 * Its golden holds only the lanes, so that a design's clock and inner signals may change freely. */
#include "diff/diff_options.h"
#include "scenario_kind.h"
#include "verify/verify_options.h"

typedef struct {
    const char *path;
    input_settings_t settings;
    verification_t *verification;
    lanes_t *lanes;
    comparison_rules_t rules;
    GArray *lane_channels; /* of guint: those that the check took for lanes */
} state_t;

static const option_group_t file_options = {
    "Capture",
    (const option_t[]){
        {"file", 0, "FILE", "The capture"},
        {0},
    },
};

static void free_state(void *data)
{
    state_t *state = data;
    verification_free(state->verification);
    g_clear_pointer(&state->lanes, lanes_free);
    g_array_unref(state->lane_channels);
    g_free(state);
}

static bool read_state(const options_t *options, state_t *state, GError **error)
{
    state->path = option_text(options, "file");
    if (!state->path || !*state->path)
        return FAIL(error, "[capture] needs the capture's name, as in file = build/top.vcd");
    state->verification = verification_from_options(options, error);
    state->lanes = state->verification ? lanes_from_options(options, error) : NULL;
    return state->lanes && input_settings_read(options, &state->settings, error) &&
           comparison_rules_read(options, state->lanes, &state->rules, error);
}

static void *prepare(const options_t *options, GError **error)
{
    state_t *state = g_new0(state_t, 1);
    state->lane_channels = g_array_new(false, false, sizeof(guint));
    if (!read_state(options, state, error))
        g_clear_pointer(&state, free_state);
    return state;
}

static void find_lane_channels(const report_t *report, const wave_info_t *info, GArray *channels)
{
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        if (lane->has_channel)
            g_hash_table_add(names, (void *)lane->name);
    }
    g_array_set_size(channels, 0);
    for (guint i = 0; i < info->channel_count; i++) {
        if (g_hash_table_contains(names, info->channels[i].name))
            g_array_append_val(channels, i);
    }
}

/* Drops the channels that are not lanes. A scenario that names its channels has no others. */
static void keep_lanes(const state_t *state, input_t *input)
{
    if (!state->settings.channels && state->lane_channels->len)
        input_keep_channels(input, state->lane_channels);
}

static report_t *check(const void *data, wave_sink_t *sink, GError **error)
{
    const state_t *state = data;
    g_autoptr(input_t) input = input_open(&state->path, 1, &state->settings, error);
    g_autoptr(report_t) report =
        input ? verify_capture(state->verification, input, NULL, error) : NULL;
    if (!report)
        return NULL;
    find_lane_channels(report, input_info(input), state->lane_channels);
    keep_lanes(state, input);
    return input_pump(input, sink, error) ? g_steal_pointer(&report) : NULL;
}

static input_t *open_lanes(const void *data, comparison_rules_t *rules, GError **error)
{
    const state_t *state = data;
    input_t *input = input_open(&state->path, 1, &state->settings, error);
    if (!input)
        return NULL;
    keep_lanes(state, input);
    *rules = state->rules;
    /* In an exact file any moved edge counts, unless the scenario forgives some. */
    const ws_diff_rules_t *given = &state->rules.diff;
    rules->diff.skew_counts |= !input_info(input)->resolution && !given->tolerance &&
                               !given->pixels_only && !given->any_reset;
    return input;
}

static bool play(const void *state, wave_sink_t *sink, GError **error)
{
    comparison_rules_t unused;
    g_autoptr(input_t) input = open_lanes(state, &unused, error);
    return input && input_pump(input, sink, error);
}

const scenario_kind_t capture_scenario = {
    .section = "capture",
    .groups = (const option_group_t *const[]){&file_options, &lane_options, &chipset_file_options,
                                              &input_options, &expect_options, &rule_options,
                                              &cross_check_options, &diff_options, NULL},
    .prepare = prepare,
    .check = check,
    .play = play,
    .open = open_lanes,
    .free = free_state,
};
