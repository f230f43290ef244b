/* A check's life, and its sink. */
#include "check.h"

ws_lane_t ws_check_lane(const ledsim_check_t *check, size_t index, size_t channel)
{
    const ws_check_settings_t *settings = &check->settings;
    ws_lane_t lane = settings->lane(settings->context, index);
    lane.channel = channel;
    lane.required = index < settings->required_lanes || settings->channels_are_lanes;
    return lane;
}

GArray *ws_check_lanes_on(const ledsim_check_t *check, const GArray *channels, size_t count)
{
    GArray *lanes = g_array_new(FALSE, FALSE, sizeof(ws_lane_t));
    for (size_t i = 0; i < MAX(count, check->settings.required_lanes); i++) {
        size_t channel = channels && i < count ? g_array_index(channels, size_t, i) : i;
        ws_lane_t lane = ws_check_lane(check, i, i < count ? channel : WS_NO_CHANNEL);
        g_array_append_val(lanes, lane);
    }
    return lanes;
}

static bool begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    ledsim_check_t *check = (ledsim_check_t *)sink;
    if (check->checker) {
        g_set_error_literal(error, WS_CHECK_ERROR, WS_CHECK_ERROR_SETTING,
                            "this check has had its stream; make a new one for another");
        return false;
    }
    check->settings.channels_are_lanes = true;
    g_autoptr(GArray) lanes = ws_check_lanes_on(check, NULL, info->channel_count);
    check->checker = ws_checker_new((const void *)lanes->data, lanes->len, &check->settings.rules);
    wave_sink_t *next = ws_checker_sink(check->checker);
    return next->begin(next, info, error);
}

static bool write_changes(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                          GError **error)
{
    wave_sink_t *next = ws_checker_sink(((ledsim_check_t *)sink)->checker);
    return next->write(next, changes, count, error);
}

static bool end(wave_sink_t *sink, wave_time_t time, GError **error)
{
    ledsim_check_t *check = (ledsim_check_t *)sink;
    wave_sink_t *next = ws_checker_sink(check->checker);
    if (!next->end(next, time, error))
        return false;
    for (size_t i = 0; i < ws_checker_lane_count(check->checker); i++)
        g_ptr_array_add(check->lanes, (void *)ws_checker_result(check->checker, i));
    ws_compare_lanes(check->lanes);
    return true;
}

/* The sink belongs to the check, so a caller that frees it as any other sink does no harm. */
static void keep_sink(wave_sink_t *sink G_GNUC_UNUSED)
{
}

static void clear_skipped(void *skipped)
{
    g_free(((ws_skipped_t *)skipped)->name);
}

ledsim_check_t *ws_check_new(const ws_check_settings_t *settings)
{
    ledsim_check_t *check = g_new(ledsim_check_t, 1);
    *check = (ledsim_check_t){
        .sink = {begin, write_changes, end, keep_sink},
        .settings = *settings,
        .lanes = g_ptr_array_new(),
        .skipped = g_array_new(FALSE, FALSE, sizeof(ws_skipped_t)),
        .doubtful = g_ptr_array_new_with_free_func(g_free),
        .trials = g_array_new(FALSE, FALSE, sizeof(ws_trial_t)),
        .lent = g_ptr_array_new_with_free_func(g_free),
    };
    g_array_set_clear_func(check->skipped, clear_skipped);
    if (!settings->rules.max_gap)
        check->settings.rules.max_gap = WS_DEFAULT_MAX_GAP;
    return check;
}

void ledsim_check_free(ledsim_check_t *check)
{
    if (!check)
        return;
    ws_checker_free(check->checker);
    g_ptr_array_unref(check->lanes);
    g_array_unref(check->skipped);
    g_ptr_array_unref(check->doubtful);
    g_free(check->lane_channels);
    g_array_unref(check->trials);
    g_ptr_array_unref(check->lent);
    if (check->settings.free_context)
        check->settings.free_context(check->settings.context);
    g_free(check);
}

wave_sink_t *ledsim_check_sink(ledsim_check_t *check)
{
    return &check->sink;
}

ws_verdict_t ws_check_verdict(const ledsim_check_t *check)
{
    ws_verdict_t verdict = check->lanes->len && !check->doubtful->len ? WS_PASS : WS_INCONCLUSIVE;
    for (guint i = 0; i < check->lanes->len; i++)
        verdict = MAX(verdict, ((const ws_result_t *)check->lanes->pdata[i])->verdict);
    return verdict;
}
