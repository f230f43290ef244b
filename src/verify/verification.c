#include "verification.h"

#include "input/pixels/file.h"
#include "report/words.h"

#include <string.h>

const option_group_t expect_options = {
    "Pixels",
    (const option_t[]){
        {"expect", 0, "FILE", "Pixel CSV that the capture must carry"},
        {0},
    },
};

struct verification {
    const options_t *options;
    lanes_t *lanes;
    ws_rules_t rules;
    size_t called_for;
    pixel_set_t *expected; /* NULL without --expect */
    GPtrArray *frames;     /* for each lane of that, a GArray of ws_pixel_t: its latest frame */
};

static unsigned channels_of(const ws_lane_t *lane)
{
    return (unsigned)strlen(lane->order);
}

static const ws_pixel_t *expected_frame(void *context, size_t index, uint64_t frame, size_t *count)
{
    const verification_t *verification = context;
    ws_lane_t lane = lanes_at(verification->lanes, index);
    const pixel_t *listed =
        pixel_set_strip(verification->expected, (uint32_t)frame, (uint32_t)index, count);
    GArray *pixels = g_array_set_size(verification->frames->pdata[index], (guint)*count);
    for (size_t i = 0; i < *count; i++) {
        ws_pixel_t *pixel = &g_array_index(pixels, ws_pixel_t, i);
        pixel_color_t fitted = {0};
        pixel_color_fit(listed[i].color, channels_of(&lane), lane.chipset->bits_per_channel,
                        &fitted);
        pixel->led = listed[i].led;
        memcpy(pixel->color.channel, fitted.channel, sizeof fitted.channel);
    }
    return (const void *)pixels->data;
}

static bool read_expected(verification_t *verification, const char *path, GError **error)
{
    verification->expected = pixel_file_read(path, error);
    if (!verification->expected)
        return false;
    uint32_t count = pixel_set_lanes(verification->expected);
    for (uint32_t i = 0; i < count; i++) {
        ws_lane_t lane = lanes_at(verification->lanes, i);
        if (!pixel_set_check_lane(verification->expected, i, channels_of(&lane),
                                  lane.chipset->bits_per_channel, error))
            return false;
        g_ptr_array_add(verification->frames, g_array_new(FALSE, FALSE, sizeof(ws_pixel_t)));
    }
    verification->called_for = MAX(verification->called_for, count);
    verification->rules.expected = (ws_expected_t){expected_frame, verification, false};
    return true;
}

static bool read_options(verification_t *verification, const options_t *options, GError **error)
{
    verification->lanes = lanes_from_options(options, error);
    if (!verification->lanes)
        return false;
    verification->rules = lanes_rules(verification->lanes);
    verification->called_for = lanes_required(verification->lanes);
    const char *expect = option_text(options, "expect");
    return report_read_rules(options, &verification->rules, error) &&
           (!expect || read_expected(verification, expect, error));
}

verification_t *verification_new(const options_t *options, GError **error)
{
    verification_t *verification = g_new0(verification_t, 1);
    verification->options = options;
    verification->frames = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    if (read_options(verification, options, error))
        return verification;
    verification_free(verification);
    return NULL;
}

void verification_free(verification_t *verification)
{
    if (!verification)
        return;
    if (verification->expected)
        pixel_set_free(verification->expected);
    g_ptr_array_unref(verification->frames);
    lanes_free(verification->lanes);
    g_free(verification);
}

static ws_lane_t lane_on(const verification_t *verification, size_t index, size_t channel)
{
    ws_lane_t lane = lanes_at(verification->lanes, index);
    lane.channel = channel;
    lane.called_for =
        index < verification->called_for || option_given(verification->options, "channels");
    if (index < verification->frames->len)
        lane.expected_frames = pixel_set_lane_frames(verification->expected, (uint32_t)index);
    return lane;
}

static void add_lane(const verification_t *verification, GArray *lanes, size_t channel)
{
    ws_lane_t lane = lane_on(verification, lanes->len, channel);
    g_array_append_val(lanes, lane);
}

/* A lane that is called for and has no channel is checked too, and so fails. */
static void add_absent_lanes(const verification_t *verification, GArray *lanes)
{
    while (lanes->len < verification->called_for)
        add_lane(verification, lanes, WS_NO_CHANNEL);
}

static report_t *check(const verification_t *verification, input_t *input, const GArray *lanes,
                       const ws_listener_t *listener, GError **error)
{
    ws_rules_t rules = verification->rules;
    if (listener)
        rules.listener = *listener;
    g_autoptr(ws_checker_t) checker = ws_checker_new((const void *)lanes->data, lanes->len, &rules);
    if (!input_pump(input, ws_checker_sink(checker), error))
        return NULL;
    return report_new("verify", input_name(input), g_steal_pointer(&checker));
}

static ws_signal_t signal_of(const report_t *survey, size_t channel)
{
    return ws_checker_result(survey->checker, channel)->signal;
}

/* Where lanes are missing, silent channels stand for them if there is no doubt which: all that
 * there are, or else those between the live ones. Later lanes then keep their numbers. */
static void choose_channels(const verification_t *verification, const report_t *survey,
                            size_t channel_count, bool *chosen)
{
    size_t live = 0;
    size_t silent = 0;
    size_t silent_between = 0;
    size_t first = 0;
    size_t last = 0;
    for (size_t i = 0; i < channel_count; i++) {
        chosen[i] = signal_of(survey, i) == WS_SIGNAL_LED;
        silent += signal_of(survey, i) == WS_SIGNAL_CONSTANT;
        first = live ? first : i;
        last = chosen[i] ? i : last;
        live += chosen[i];
    }
    for (size_t i = first; i < last; i++)
        silent_between += signal_of(survey, i) == WS_SIGNAL_CONSTANT;
    bool takes_all = live + silent <= verification->called_for;
    bool takes_between = live + silent_between <= verification->called_for;
    for (size_t i = 0; i < channel_count; i++) {
        if (signal_of(survey, i) == WS_SIGNAL_CONSTANT)
            chosen[i] = takes_all || (takes_between && i > first && i < last);
    }
}

/* The survey took channel k for lane k. Its results stand if the real number changes nothing. */
static bool survey_serves(const verification_t *verification, const report_t *survey,
                          const GArray *lanes)
{
    for (size_t i = 0; i < lanes->len; i++) {
        const ws_lane_t *lane = &g_array_index(lanes, ws_lane_t, i);
        if (lane->channel == WS_NO_CHANNEL)
            return false;
        ws_lane_t assumed = lane_on(verification, lane->channel, lane->channel);
        if (lane->channel != i && (verification->expected || assumed.chipset != lane->chipset ||
                                   assumed.leds != lane->leds ||
                                   !ws_checker_result(survey->checker, lane->channel)->bits))
            return false;
    }
    return true;
}

static bool fail_without_lanes(const report_t *survey, GError **error)
{
    static const char *const kinds[] = {[WS_SIGNAL_CONSTANT] = "constant",
                                        [WS_SIGNAL_CLOCK] = "too fast",
                                        [WS_SIGNAL_SLOW] = "too slow"};
    g_autoptr(GPtrArray) channels = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < survey->lanes->len; i++) {
        const ws_result_t *channel = survey->lanes->pdata[i];
        g_ptr_array_add(channels,
                        g_strdup_printf("%s is %s", channel->name, kinds[channel->signal]));
    }
    g_autofree char *list = ws_join_names(channels, 3);
    return FAIL(error, "%s: no channel carries LED data (%s); --channels checks one regardless",
                survey->subject, channels->len ? list : "it has no channels");
}

/* `lanes` has every channel, and is left with those that carry LED data. */
static report_t *find_and_check(const verification_t *verification, input_t *input, GArray *lanes,
                                const ws_listener_t *listener, GError **error)
{
    size_t channel_count = lanes->len;
    g_autoptr(report_t) survey = check(verification, input, lanes, listener, error);
    if (!survey)
        return NULL;
    g_autoptr(GArray) choices = g_array_sized_new(TRUE, TRUE, sizeof(bool), (guint)channel_count);
    bool *chosen = (void *)choices->data;
    choose_channels(verification, survey, channel_count, chosen);
    g_array_set_size(lanes, 0);
    for (size_t i = 0; i < channel_count; i++) {
        if (chosen[i])
            add_lane(verification, lanes, i);
    }
    add_absent_lanes(verification, lanes);
    if (!lanes->len) {
        fail_without_lanes(survey, error);
        return NULL;
    }

    bool serves = survey_serves(verification, survey, lanes);
    report_t *report = serves ? survey : check(verification, input, lanes, listener, error);
    if (!report)
        return NULL;
    if (serves)
        g_ptr_array_set_size(report->lanes, 0);
    for (size_t i = 0; i < channel_count; i++) {
        const ws_result_t *channel = ws_checker_result(survey->checker, i);
        if (!chosen[i])
            report_add_skipped(report, channel);
        else if (serves)
            g_ptr_array_add(report->lanes, (void *)channel);
    }
    report->chose_lanes = true;
    return serves ? g_steal_pointer(&survey) : report;
}

/* A file with a time base of its own does not. */
static bool took_given_rate(const options_t *options, const wave_info_t *info)
{
    uint64_t rate_hz = 0;
    return option_rate(options, "samplerate", 1, UINT64_MAX, &rate_hz, NULL) && rate_hz &&
           ABS(info->resolution - (wave_time_t)(WAVE_S / rate_hz)) <= 1;
}

report_t *verify_capture(verification_t *verification, input_t *input,
                         const ws_listener_t *listener, GError **error)
{
    const wave_info_t *info = input_info(input);
    g_autoptr(GArray) lanes = g_array_new(FALSE, FALSE, sizeof(ws_lane_t));
    for (size_t i = 0; i < info->channel_count; i++)
        add_lane(verification, lanes, i);

    report_t *report = NULL;
    if (option_given(verification->options, "channels")) {
        add_absent_lanes(verification, lanes);
        report = check(verification, input, lanes, listener, error);
    } else {
        report = find_and_check(verification, input, lanes, listener, error);
    }
    if (!report)
        return NULL;
    if (option_given(verification->options, "resolution"))
        report->rate_origin = "--resolution";
    else if (!took_given_rate(verification->options, info))
        report->rate_origin = "the file";
    report_add_headline(report, "%s: %s over %s.", report->subject,
                        ws_show_counted(report->lanes->len, "lane").text,
                        wave_show_time(ws_checker_duration(report->checker)).text);
    /* A lane too few has its own words below. */
    const char *caveat = lanes_caveat(verification->lanes, LANES_MAX);
    if (caveat)
        report_add_note(report, "%s", caveat);
    if (lanes_listed(verification->lanes) > report->lanes->len)
        report_add_note(report,
                        "--chipset or --leds lists %zu lanes, and the capture has only %u. "
                        "With --lanes, a missing lane is an error.",
                        lanes_listed(verification->lanes), report->lanes->len);
    return report;
}
