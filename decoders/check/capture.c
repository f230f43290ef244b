/* Checks a capture whose lanes are not known. A first pass checks every channel as if it were a
 * lane. Its results show which channels are, and mostly stand, so that one pass is enough. */
#include "check.h"
#include "choice.h"

#include "ws/phrases.h"

static ws_checker_t *run(const ledsim_check_t *check, const ws_capture_t *capture,
                         const ws_lane_t *lanes, size_t count, GError **error)
{
    g_autoptr(ws_checker_t) checker = ws_checker_new(lanes, count, &check->settings.rules);
    if (!capture->replay(capture->context, ws_checker_sink(checker), error))
        return NULL;
    return g_steal_pointer(&checker);
}

/* The first pass took channel k for lane k. Its results stand if the lanes' real numbers would have
 * changed nothing. */
static bool first_pass_stands(const ledsim_check_t *check, const ws_checker_t *first_pass,
                              const GArray *lanes)
{
    for (size_t i = 0; i < lanes->len; i++) {
        const ws_lane_t *lane = &g_array_index(lanes, ws_lane_t, i);
        if (lane->channel == WS_NO_CHANNEL)
            return false;
        if (lane->channel == i)
            continue;
        ws_lane_t assumed = ws_check_lane(check, lane->channel, lane->channel);
        if (check->settings.rules.expected.frame || assumed.chipset != lane->chipset ||
            assumed.leds != lane->leds || g_strcmp0(assumed.order, lane->order) != 0 ||
            !ws_checker_result(first_pass, lane->channel)->bits)
            return false;
    }
    return true;
}

static bool fail_without_lanes(const ws_checker_t *first_pass, GError **error)
{
    static const char *const kinds[] = {[WS_SIGNAL_LED] = "a bit of a counter",
                                        [WS_SIGNAL_CONSTANT] = "constant",
                                        [WS_SIGNAL_CLOCK] = "too fast",
                                        [WS_SIGNAL_SLOW] = "too slow"};
    g_autoptr(GPtrArray) channels = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < ws_checker_lane_count(first_pass); i++) {
        const ws_result_t *channel = ws_checker_result(first_pass, i);
        g_ptr_array_add(channels,
                        g_strdup_printf("%s is %s", channel->name, kinds[channel->signal]));
    }
    g_autofree char *list = ws_join_names(channels, 3);
    g_set_error(error, WS_CHECK_ERROR, WS_CHECK_ERROR_NO_LANES, "no channel carries LED data (%s)",
                channels->len ? list : "it has no channels");
    return false;
}

static const char *reason_to_skip(const channel_t *channel)
{
    static const char *const reasons[] = {
        [WS_SIGNAL_LED] = "unlike LED data, and the required lanes were found",
        [WS_SIGNAL_CONSTANT] = "constant",
        [WS_SIGNAL_CLOCK] = "a clock, faster than LED bits",
        [WS_SIGNAL_SLOW] = "too slow for LED bits, like an enable",
    };
    const ws_result_t *result = channel->result;
    if (channel->role == ROLE_TWIN)
        return "the same net as a channel further up the hierarchy";
    if (channel->role == ROLE_COUNTER)
        return "a bit of a counter, which never rests";
    if (result->signal == WS_SIGNAL_CONSTANT && result->ends_unknown)
        return "constant, at an unknown level (x or z)";
    return reasons[result->signal];
}

static ws_checker_t *check_every_channel(const ledsim_check_t *check, const ws_capture_t *capture,
                                         GError **error)
{
    size_t count = capture->info->channel_count;
    g_autoptr(GArray) lanes = ws_check_lanes_on(check, NULL, count);
    return run(check, capture, (const void *)lanes->data, count, error);
}

/* Gives an array of size_t, and lists the other channels as skipped or doubtful. */
static GArray *find_lanes(ledsim_check_t *check, const wave_info_t *info,
                          const ws_checker_t *first_pass)
{
    size_t count = info->channel_count;
    g_autofree channel_t *channels = g_new0(channel_t, count + 1);
    for (size_t i = 0; i < count; i++)
        channels[i] = (channel_t){ws_checker_result(first_pass, i), .names = &info->channels[i]};
    ws_choose_lanes(check, channels, count);

    GArray *lanes = g_array_new(FALSE, FALSE, sizeof(size_t));
    size_t live_lanes = 0;
    for (size_t i = 0; i < count; i++) {
        if (channels[i].role == ROLE_LANE)
            g_array_append_val(lanes, i);
        live_lanes += channels[i].role == ROLE_LANE && channels[i].result->edges;
    }
    size_t required = check->settings.required_lanes;
    for (const channel_t *channel = channels; channel < channels + count; channel++) {
        if (channel->role == ROLE_DOUBTFUL && (!required || live_lanes < required)) {
            g_ptr_array_add(check->doubtful, g_strdup(channel->result->name));
        } else if (channel->role != ROLE_LANE) {
            ws_skipped_t skipped = {g_strdup(channel->result->name), reason_to_skip(channel)};
            g_array_append_val(check->skipped, skipped);
        }
    }
    if (check->doubtful->len)
        check->lane_channels = ws_channel_list(info, lanes);
    return lanes;
}

bool ws_check_capture(ledsim_check_t *check, const ws_capture_t *capture, GError **error)
{
    if (check->settings.channels_are_lanes || check->checker)
        return capture->replay(capture->context, &check->sink, error);
    check->settings.rules.hashes_edges = ws_has_hierarchy(capture->info);
    g_autoptr(ws_checker_t) first_pass = check_every_channel(check, capture, error);
    check->settings.rules.hashes_edges = false;
    if (!first_pass)
        return false;
    g_autoptr(GArray) channels = find_lanes(check, capture->info, first_pass);
    g_autoptr(GArray) lanes = ws_check_lanes_on(check, channels, channels->len);
    if (!lanes->len)
        return fail_without_lanes(first_pass, error);

    bool stands = first_pass_stands(check, first_pass, lanes);
    check->checker = stands ? g_steal_pointer(&first_pass)
                            : run(check, capture, (const void *)lanes->data, lanes->len, error);
    for (size_t i = 0; check->checker && i < lanes->len; i++) {
        size_t index = stands ? g_array_index(lanes, ws_lane_t, i).channel : i;
        g_ptr_array_add(check->lanes, (void *)ws_checker_result(check->checker, index));
    }
    ws_compare_lanes(check->lanes);
    return check->checker != NULL;
}
