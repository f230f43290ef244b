/* Checks a capture whose lanes are not known. A first pass checks every channel as if it were a
 * lane. Its results show which channels are, and mostly stand, so that one pass is enough. */
#include "check.h"

#include "ws/phrases.h"

static ws_checker_t *run(const ledsim_check_t *check, const ws_capture_t *capture,
                         const ws_lane_t *lanes, size_t count, GError **error)
{
    g_autoptr(ws_checker_t) checker = ws_checker_new(lanes, count, &check->settings.rules);
    if (!capture->replay(capture->context, ws_checker_sink(checker), error))
        return NULL;
    return g_steal_pointer(&checker);
}

static ws_signal_t signal_of(const ws_checker_t *first_pass, size_t channel)
{
    return ws_checker_result(first_pass, channel)->signal;
}

/* Where lanes are missing, silent channels stand for them if there is no doubt which: all that
 * there are, or else those between the live ones. Later lanes then keep their numbers. */
static void choose_channels(size_t required, const ws_checker_t *first_pass, bool *chosen)
{
    size_t channel_count = ws_checker_lane_count(first_pass);
    size_t live = 0;
    size_t silent = 0;
    size_t silent_between = 0;
    size_t first = 0;
    size_t last = 0;
    for (size_t i = 0; i < channel_count; i++) {
        chosen[i] = signal_of(first_pass, i) == WS_SIGNAL_LED;
        silent += signal_of(first_pass, i) == WS_SIGNAL_CONSTANT;
        first = live ? first : i;
        last = chosen[i] ? i : last;
        live += chosen[i];
    }
    for (size_t i = first; i < last; i++)
        silent_between += signal_of(first_pass, i) == WS_SIGNAL_CONSTANT;
    bool takes_all = live + silent <= required;
    bool takes_between = live + silent_between <= required;
    for (size_t i = 0; i < channel_count; i++) {
        if (signal_of(first_pass, i) == WS_SIGNAL_CONSTANT)
            chosen[i] = takes_all || (takes_between && i > first && i < last);
    }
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
    static const char *const kinds[] = {[WS_SIGNAL_CONSTANT] = "constant",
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

static void skip(ledsim_check_t *check, const ws_result_t *channel)
{
    static const char *const reasons[] = {
        [WS_SIGNAL_CONSTANT] = "constant",
        [WS_SIGNAL_CLOCK] = "a clock, faster than LED bits",
        [WS_SIGNAL_SLOW] = "too slow for LED bits, like an enable",
    };
    ws_skipped_t skipped = {g_strdup(channel->name), reasons[channel->signal]};
    if (channel->signal == WS_SIGNAL_CONSTANT && channel->ends_unknown)
        skipped.reason = "constant, at an unknown level (x or z)";
    g_array_append_val(check->skipped, skipped);
}

static ws_checker_t *check_every_channel(const ledsim_check_t *check, const ws_capture_t *capture,
                                         GError **error)
{
    size_t count = capture->info->channel_count;
    g_autoptr(GArray) lanes = ws_check_lanes_on(check, NULL, count);
    return run(check, capture, (const void *)lanes->data, count, error);
}

/* Gives an array of size_t, and lists the other channels as skipped. */
static GArray *find_lanes(ledsim_check_t *check, const ws_checker_t *first_pass)
{
    size_t count = ws_checker_lane_count(first_pass);
    bool *chosen = g_new0(bool, count + 1);
    choose_channels(check->settings.required_lanes, first_pass, chosen);
    GArray *channels = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t i = 0; i < count; i++) {
        if (chosen[i])
            g_array_append_val(channels, i);
        else
            skip(check, ws_checker_result(first_pass, i));
    }
    g_free(chosen);
    return channels;
}

bool ws_check_capture(ledsim_check_t *check, const ws_capture_t *capture, GError **error)
{
    if (check->settings.channels_are_lanes || check->checker)
        return capture->replay(capture->context, &check->sink, error);
    g_autoptr(ws_checker_t) first_pass = check_every_channel(check, capture, error);
    if (!first_pass)
        return false;
    g_autoptr(GArray) channels = find_lanes(check, first_pass);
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
    return check->checker != NULL;
}
