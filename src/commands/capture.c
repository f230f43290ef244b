#include "cli/terminal.h"
#include "input/acquisition.h"
#include "report/output/json_out.h"
#include "sigrok/loader.h"
#include "verify/verify_options.h"
#include "wave/format.h"
#include "wave/quantity.h"

#include <sys/stat.h>

#define MAX_CAPTURE_TIME (86400 * WAVE_S)
#define MAX_SAMPLERATE_HZ UINT64_C(100000000000)

static char *output_help(void)
{
    g_autofree char *endings = wave_list_written_endings("");
    return g_strdup_printf("A %s file (default ledsim.sr)", endings);
}

static const option_group_t capture_options = {
    "Recording",
    (const option_t[]){
        {"driver", 0, "NAME", "sigrok's driver, and any options: ols:conn=/dev/ttyACM0"},
        {"samplerate", 0, "RATE", "Default 24MHz"},
        {"time", 0, "TIME", "How long to record (default 100ms); Ctrl-C stops sooner"},
        {"channels", 0, "LIST", "Record only these, and check each as a lane"},
        {"invert", 0, NULL, "The probe sees the line upside down"},
        {"output", 'o', "FILE", .make_help = output_help},
        {0},
    },
};

static bool fail_without_driver(GError **error)
{
    const sigrok_module_t *sigrok = sigrok_load(error);
    g_auto(GStrv) drivers = sigrok ? sigrok->list_drivers(error) : NULL;
    if (!drivers)
        return false;
    g_autofree char *list = g_strjoinv(", ", drivers);
    return FAIL(error, "no device is named; give --driver with one of: %s", list);
}

static bool read_request(const options_t *options, acquisition_t *request, GError **error)
{
    const char *path = option_text(options, "output");
    *request = (acquisition_t){.driver = option_text(options, "driver"),
                               .channels = option_text(options, "channels"),
                               .samplerate_hz = 24000000,
                               .duration = 100 * WAVE_MS,
                               .path = path ? path : "ledsim.sr"};
    struct stat status;
    if (g_str_equal(request->path, "-") ||
        (stat(request->path, &status) == 0 && !S_ISREG(status.st_mode)))
        return FAIL(error, "--output: %s is not a file that can be read back", request->path);
    return option_rate(options, "samplerate", 1, MAX_SAMPLERATE_HZ, &request->samplerate_hz,
                       error) &&
           option_time(options, "time", WAVE_NS, MAX_CAPTURE_TIME, &request->duration, error) &&
           (request->driver || fail_without_driver(error));
}

static wave_shown_t length_of(const acquisition_t *request, const acquired_t *acquired)
{
    wave_time_t length = 0;
    wave_sample_time(acquired->samples, request->samplerate_hz, &length);
    return wave_show_time(length);
}

/* Lists a sentence for each way in which the capture may differ from what was asked for. */
static GPtrArray *list_warnings(const acquisition_t *request, const acquired_t *acquired)
{
    GPtrArray *warnings = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < acquired->warnings->len; i++)
        g_ptr_array_add(warnings, g_strdup_printf("The analyser's driver says: %s.",
                                                  (char *)acquired->warnings->pdata[i]));
    if (acquired->samples == acquired->samples_wanted)
        return warnings;
    g_autofree char *lengths = g_strdup_printf("%s of %s", length_of(request, acquired).text,
                                               wave_show_time(request->duration).text);
    g_ptr_array_add(warnings, acquired->interrupted
                                  ? g_strdup_printf("The capture was stopped after %s.", lengths)
                                  : g_strdup_printf("The device ended the capture early, after %s. "
                                                    "Its memory may be full, or its link too slow: "
                                                    "try a lower --samplerate or fewer --channels.",
                                                    lengths));
    return warnings;
}

/* This comes before the check, so that the user hears of the file even if the check cannot run. */
static void announce(const acquisition_t *request, const acquired_t *acquired,
                     const GPtrArray *warnings)
{
    for (guint i = 0; i < warnings->len; i++)
        print_styled(stderr, STYLE_WARNING, "warning: %s\n", (char *)warnings->pdata[i]);
    g_autofree char *path = printable(request->path);
    print_styled(stderr, STYLE_PLAIN, "Saved %s at %s from %s in %s\n",
                 length_of(request, acquired).text,
                 wave_show_rate((double)request->samplerate_hz).text, acquired->device, path);
}

static json_t *acquired_json(const acquisition_t *request, const acquired_t *acquired)
{
    json_t *warnings = json_array();
    for (guint i = 0; i < acquired->warnings->len; i++)
        json_array_append_new(warnings, json_text(acquired->warnings->pdata[i]));
    return json_pack("{so so so so so sb so}", "device", json_text(acquired->device), "file",
                     json_text(request->path), "samplerate_hz", json_count(request->samplerate_hz),
                     "samples_wanted", json_count(acquired->samples_wanted), "samples",
                     json_count(acquired->samples), "interrupted", acquired->interrupted,
                     "warnings", warnings);
}

static exit_status_t run(const options_t *options, GError **error)
{
    acquisition_t request;
    g_auto(acquired_t) acquired = {0};
    g_autoptr(verification_t) verification = verification_from_options(options, error);
    if (!verification || !read_request(options, &request, error) ||
        !acquire(&request, &acquired, error))
        return STATUS_ERROR;
    g_autoptr(GPtrArray) warnings = list_warnings(&request, &acquired);
    announce(&request, &acquired, warnings);

    input_settings_t settings = {.channels = acquired.channels,
                                 .invert = option_given(options, "invert")};
    g_autoptr(input_t) input = input_open(&request.path, 1, &settings, error);
    g_autoptr(report_t) report = input ? verify_capture(verification, input, NULL, error) : NULL;
    if (!report)
        return STATUS_ERROR;
    for (guint i = 0; i < warnings->len; i++)
        report_add_note(report, "%s", (char *)warnings->pdata[i]);
    report_add_member(report, "capture", acquired_json(&request, &acquired));
    return report_emit(report, options, error);
}

const command_t capture_command = {
    .name = "capture",
    .rank = 100,
    .summary = "Record from a logic analyser through sigrok, save, and verify",
    .examples = "ledsim capture --driver fx2lafw --samplerate 24MHz --time 200ms -o board.sr\n"
                "ledsim capture --driver ols:conn=/dev/ttyACM0 --channels 0-3 --leds 60\n",
    .groups =
        (const option_group_t *const[]){&capture_options, &lane_options, &chipset_file_options,
                                        &expect_options, &rule_options, &cross_check_options,
                                        &report_options, &html_options, NULL},
    .run = run,
};
