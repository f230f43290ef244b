#include "verification.h"

#include "cross_check.h"
#include "grid.h"
#include "input/pixels/file.h"
#include "report/words.h"

#include <string.h>

struct verification {
    lanes_t *lanes;
    verify_settings_t settings;
    size_t required_lanes;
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
    verification->required_lanes = MAX(verification->required_lanes, count);
    verification->settings.rules.expected = (ws_expected_t){
        expected_frame, verification, .repeats = verification->settings.every_frame};
    return true;
}

verification_t *verification_new(lanes_t *lanes, const verify_settings_t *settings, GError **error)
{
    verification_t *verification = g_new0(verification_t, 1);
    verification->lanes = lanes;
    verification->settings = *settings;
    verification->required_lanes = lanes_required(lanes);
    verification->frames = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    if (!settings->expect_path || read_expected(verification, settings->expect_path, error))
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

static ws_lane_t lane_at(const void *context, size_t index)
{
    const verification_t *verification = context;
    ws_lane_t lane = lanes_at(verification->lanes, index);
    if (index < verification->frames->len)
        lane.expected_frames = pixel_set_lane_frames(verification->expected, (uint32_t)index);
    return lane;
}

static bool replay(void *input, wave_sink_t *sink, GError **error)
{
    return input_pump(input, sink, error);
}

static ledsim_check_t *check_input(verification_t *verification, input_t *input,
                                   const ws_listener_t *listener, GError **error)
{
    ws_check_settings_t settings = {
        .lane = lane_at,
        .context = verification,
        .required_lanes = verification->required_lanes,
        .channels_are_lanes = input_settings(input)->channels != NULL,
        .chipset_is_named = verification->lanes->chipset_named,
        .order_is_named = verification->lanes->order != NULL,
        .is_inverted = input_settings(input)->invert,
        .rules = verification->settings.rules,
    };
    if (listener)
        settings.rules.listener = *listener;
    g_autoptr(ledsim_check_t) check = ws_check_new(&settings);
    g_autoptr(GError) failure = NULL;
    ws_capture_t capture = {input_info(input), replay, input};
    /* A listener wants the pixels, and no advice. */
    if (ws_check_capture(check, &capture, &failure) &&
        (listener || ws_try_advice(check, &capture, &failure)))
        return g_steal_pointer(&check);
    if (g_error_matches(failure, WS_CHECK_ERROR, WS_CHECK_ERROR_NO_LANES))
        g_set_error(error, CALL_ERROR, 0, "%s: %s; --channels checks one regardless",
                    input_name(input), failure->message);
    else
        g_propagate_error(error, g_steal_pointer(&failure));
    return NULL;
}

/* An analyser's VCD may state no rate, and then fails for the rounding of its edges to samples. A
 * simulator's clock makes a grid too, so only the user can tell which it is. */
static bool note_grid(verification_t *verification, input_t *input, report_t *report,
                      GError **error)
{
    wave_time_t period = 0;
    if (!input_info(input)->is_assumed_exact || ws_check_verdict(report->check) != WS_FAIL)
        return true;
    if (!find_grid(input, &period, error))
        return false;
    if (!period)
        return true;
    input_set_resolution(input, period, WAVE_RESOLUTION_STATED);
    g_autoptr(ledsim_check_t) sampled = check_input(verification, input, &(ws_listener_t){0}, NULL);
    input_set_resolution(input, 0, WAVE_RESOLUTION_EXACT);
    if (sampled && ws_check_verdict(sampled) != WS_FAIL)
        report_add_note(report,
                        "The file states no sample rate, so its edges were taken as exact, but "
                        "they all lie on a grid of %s. If a logic analyser recorded it, give "
                        "--resolution %gns: it then %s.",
                        wave_show_time(period).text, (double)period / WAVE_NS,
                        ws_check_verdict(sampled) == WS_PASS ? "passes" : "is inconclusive");
    return true;
}

/* A file with a time base of its own does not. */
static bool took_given_rate(const input_t *input)
{
    uint64_t rate_hz = input_settings(input)->samplerate_hz;
    return rate_hz && ABS(input_info(input)->resolution - (wave_time_t)(WAVE_S / rate_hz)) <= 1;
}

report_t *verify_capture(verification_t *verification, input_t *input,
                         const ws_listener_t *listener, GError **error)
{
    ledsim_check_t *check = check_input(verification, input, listener, error);
    if (!check)
        return NULL;
    g_autoptr(report_t) report = report_new("verify", input_name(input), check);
    if (input_settings(input)->has_resolution)
        report->rate_origin = "--resolution";
    else if (!took_given_rate(input))
        report->rate_origin = "the file";
    report_add_headline(report, "%s: %s over %s.", report->subject,
                        ws_show_counted(report->lanes->len, "lane").text,
                        wave_show_time(ws_checker_duration(report->checker)).text);
    input_take_notes(input, report->notes);
    if (!listener && !note_grid(verification, input, report, error))
        return NULL;
    /* A lane too few has its own words below. */
    const char *caveat = lanes_caveat(verification->lanes, LANES_MAX);
    if (caveat)
        report_add_note(report, "%s", caveat);
    if (lanes_listed(verification->lanes) > report->lanes->len)
        report_add_note(report,
                        "--chipset or --leds lists %zu lanes, and the capture has only %u. "
                        "With --lanes, a missing lane is an error.",
                        lanes_listed(verification->lanes), report->lanes->len);
    if (verification->settings.cross_check && !cross_check(input, report, error))
        return NULL;
    return g_steal_pointer(&report);
}
