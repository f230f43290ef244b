#include "comparison.h"

#include "cli/failure.h"

static bool read_input(void *input, const wave_change_t **changes, size_t *count, GError **error)
{
    return input_read(input, changes, count, error);
}

static bool rewind_input(void *input, GError **error)
{
    return input_rewind(input, error);
}

static wave_time_t input_end(void *input)
{
    return input_end_time(input);
}

static ws_lane_t lane_settings(const void *lanes, size_t index)
{
    return lanes_at(lanes, index);
}

static bool has_bits(const GArray *lanes)
{
    for (guint i = 0; i < lanes->len; i++) {
        const ws_lane_diff_t *lane = &g_array_index(lanes, ws_lane_diff_t, i);
        if (lane->bits[0] || lane->bits[1])
            return true;
    }
    return false;
}

static void describe_file(comparison_t *comparison, unsigned side, const input_t *input,
                          const char *label)
{
    const wave_info_t *info = input_info(input);
    compared_file_t *file = &comparison->files[side];
    *file = (compared_file_t){g_strdup(label), g_strdup(input_name(input)), info->resolution,
                              g_ptr_array_new_with_free_func(g_free)};
    bool *compared = g_new0(bool, info->channel_count);
    for (size_t i = 0; i < comparison->lane_count; i++) {
        size_t channel = comparison->lanes[i].diff.channel[side];
        if (channel == WS_NO_CHANNEL)
            continue;
        compared[channel] = true;
        comparison->lanes[i].names[side] = g_strdup(info->channels[channel].name);
    }
    for (size_t i = 0; i < info->channel_count; i++)
        if (!compared[i])
            g_ptr_array_add(file->skipped, g_strdup(info->channels[i].name));
    g_free(compared);
}

static bool add_excerpts(comparison_t *comparison, input_t *const inputs[2], unsigned most_lanes,
                         GError **error)
{
    g_autoptr(GArray) requests = g_array_new(false, false, sizeof(excerpt_request_t));
    for (size_t i = 0; i < comparison->lane_count && most_lanes; i++) {
        compared_lane_t *lane = &comparison->lanes[i];
        if (!lane->diff.difference_count)
            continue;
        most_lanes--;
        lane->excerpts = g_malloc0_n(lane->diff.difference_count, sizeof *lane->excerpts);
        for (size_t k = 0; k < lane->diff.difference_count; k++) {
            excerpt_request_t request = {&lane->diff, &lane->diff.differences[k],
                                         lane->excerpts[k]};
            g_array_append_val(requests, request);
        }
    }
    return read_excerpts(inputs, (const void *)requests->data, requests->len, error);
}

comparison_t *compare_inputs(input_t *const inputs[2], const comparison_rules_t *rules,
                             GError **error)
{
    ws_stream_t streams[2];
    for (unsigned side = 0; side < 2; side++)
        streams[side] = (ws_stream_t){input_info(inputs[side]),
                                      rules->channels_chosen[side],
                                      read_input,
                                      rewind_input,
                                      input_end,
                                      inputs[side]};
    ws_diff_rules_t diff_rules = rules->diff;
    diff_rules.lane = rules->lanes ? lane_settings : NULL;
    diff_rules.context = rules->lanes;
    g_autoptr(GArray) lanes = ws_diff(streams, &diff_rules, error);
    if (!lanes)
        return NULL;
    if (!has_bits(lanes)) {
        g_set_error(error, CALL_ERROR, 0,
                    "neither %s nor %s has a channel with LED data; 'ledsim info' lists the "
                    "channels, and --channels chooses them",
                    input_name(inputs[0]), input_name(inputs[1]));
        return NULL;
    }

    comparison_t *comparison = g_new(comparison_t, 1);
    *comparison = (comparison_t){.rules = rules->diff,
                                 .allowance = ws_diff_allowance(streams, &diff_rules),
                                 .lane_count = lanes->len,
                                 .lanes = g_new0(compared_lane_t, lanes->len)};
    for (guint i = 0; i < lanes->len; i++)
        comparison->lanes[i].diff = g_array_index(lanes, ws_lane_diff_t, i);
    describe_file(comparison, 0, inputs[0], rules->labels[0] ? rules->labels[0] : "A");
    describe_file(comparison, 1, inputs[1], rules->labels[1] ? rules->labels[1] : "B");
    if (!add_excerpts(comparison, inputs, rules->drawn_lanes, error))
        g_clear_pointer(&comparison, comparison_free);
    return comparison;
}

comparison_t *compare_files(const char *path_a, const char *path_b, const comparison_rules_t *rules,
                            GError **error)
{
    const input_settings_t defaults = {0};
    g_autoptr(input_t) a = input_open(&path_a, 1, &defaults, error);
    g_autoptr(input_t) b = a ? input_open(&path_b, 1, &defaults, error) : NULL;
    return b ? compare_inputs((input_t *[]){a, b}, rules, error) : NULL;
}

void comparison_free(comparison_t *comparison)
{
    if (!comparison)
        return;
    for (unsigned side = 0; side < 2; side++) {
        g_free(comparison->files[side].label);
        g_free(comparison->files[side].file);
        g_ptr_array_unref(comparison->files[side].skipped);
        for (size_t i = 0; i < comparison->lane_count; i++)
            g_free(comparison->lanes[i].names[side]);
    }
    for (size_t i = 0; i < comparison->lane_count; i++)
        g_free(comparison->lanes[i].excerpts);
    g_free(comparison->lanes);
    g_free(comparison);
}

ws_verdict_t comparison_verdict(const comparison_t *comparison)
{
    ws_verdict_t worst = WS_PASS;
    for (size_t i = 0; i < comparison->lane_count; i++)
        worst = MAX(worst, comparison->lanes[i].diff.verdict);
    return worst;
}
