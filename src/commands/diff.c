#include "cli/named_files.h"
#include "diff/diff_options.h"
#include "diff/page.h"
#include "input/input_options.h"
#include "input/lanes/lane_options.h"
#include "report/output/json_out.h"
#include "report/output/junit.h"
#include "report/report_options.h"

#define DRAWN_LANES 32

/* The two lane options that affect how bits are read. */
static const option_group_t chipset_options = {
    "Lanes",
    (const option_t[]){
        {"chipset", 0, "LIST",
         "The parts, as for verify (default: 24-bit LEDs, with 0 and 1 told apart by the pulses' "
         "widths)"},
        {"order", 0, "GRBW",
         "The order of the colours on the wire, if not the part's own. Four letters make it an "
         "RGBW strip."},
        {0},
    },
};

static const option_group_t one_file_options = {
    "One capture alone",
    (const option_t[]){
        {"channels-a", 0, "LIST", "--channels for A"},
        {"channels-b", 0, "LIST", "--channels for B"},
        {"invert-a", 0, NULL, "--invert for A"},
        {"invert-b", 0, NULL, "--invert for B"},
        {0},
    },
};

/* An option for one capture alone replaces the option for both. */
static bool read_input_settings(const options_t *options, input_settings_t settings[2],
                                GError **error)
{
    static const char *const channels[] = {"channels-a", "channels-b"};
    static const char *const invert[] = {"invert-a", "invert-b"};
    for (unsigned side = 0; side < 2; side++) {
        if (!input_settings_read(options, &settings[side], error))
            return false;
        if (option_given(options, channels[side]))
            settings[side].channels = option_text(options, channels[side]);
        settings[side].invert |= option_given(options, invert[side]);
    }
    return true;
}

static bool check_call(const options_t *options, GError **error)
{
    size_t count = 0;
    options_operands(options, &count);
    return count == 2 || FAIL(error, "diff compares two captures, and was given %zu", count);
}

static bool read_rules(const options_t *options, const lanes_t *lanes,
                       const input_settings_t settings[2], comparison_rules_t *rules,
                       GError **error)
{
    if (!comparison_rules_read(options, lanes, rules, error))
        return false;
    for (unsigned side = 0; side < 2; side++)
        rules->channels_chosen[side] = settings[side].channels != NULL;
    rules->diff.pairs_in_order = rules->channels_chosen[0] || rules->channels_chosen[1];
    rules->drawn_lanes = option_given(options, "html") ? DRAWN_LANES : 0;
    return true;
}

static void add_case(junit_t *junit, const comparison_t *comparison, size_t index)
{
    static const junit_outcome_t outcomes[] = {
        [WS_PASS] = JUNIT_PASS, [WS_INCONCLUSIVE] = JUNIT_ERROR, [WS_FAIL] = JUNIT_FAILURE};
    const compared_lane_t *lane = &comparison->lanes[index];
    g_autofree char *details = comparison_describe_lane(comparison, index);
    g_autofree char *first_line = g_strndup(details, strcspn(details, "\n"));
    const char *type = lane->diff.difference_count
                           ? ws_diff_kind_name(lane->diff.differences[0].kind)
                           : ws_verdict_name(lane->diff.verdict);
    junit_add(junit, &(junit_case_t){lane->names[!lane->names[0]], outcomes[lane->diff.verdict],
                                     type, first_line, details, NULL});
}

static bool write_junit(const comparison_t *comparison, const char *path, GError **error)
{
    g_autofree char *subject =
        g_strconcat(comparison->files[0].file, " against ", comparison->files[1].file, NULL);
    g_autoptr(junit_t) junit = junit_new("diff", subject);
    for (size_t i = 0; i < comparison->lane_count; i++)
        add_case(junit, comparison, i);
    return junit_write(junit, path, error);
}

static exit_status_t run(const options_t *options, GError **error)
{
    comparison_rules_t rules;
    input_settings_t settings[2];
    g_autoptr(lanes_t) lanes =
        check_call(options, error) ? lanes_from_options(options, error) : NULL;
    if (!lanes || !read_input_settings(options, settings, error) ||
        !read_rules(options, lanes, settings, &rules, error))
        return STATUS_ERROR;
    const char *const *paths = options_operands(options, NULL);
    g_autoptr(input_t) a = input_open(&paths[0], 1, &settings[0], error);
    g_autoptr(input_t) b = a ? input_open(&paths[1], 1, &settings[1], error) : NULL;
    g_autoptr(comparison_t) comparison =
        b ? compare_inputs((input_t *[]){a, b}, &rules, error) : NULL;
    const char *junit_path = option_text(options, "junit");
    const char *html_path = option_text(options, "html");
    if (!comparison || (junit_path && !write_junit(comparison, junit_path, error)) ||
        (html_path && !comparison_write_html(comparison, html_path, error)))
        return STATUS_ERROR;
    keep_text_out_of_files(options);
    if (option_given(options, "json"))
        json_print(comparison_json(comparison));
    else
        comparison_print(comparison);
    return verdict_status(comparison_verdict(comparison));
}

const command_t diff_command = {
    .name = "diff",
    .rank = 60,
    .summary = "Compare two waveforms, and say where each lane first differs",
    .operands = "A B",
    .examples = "ledsim diff before.vcd after.vcd --html changes.html\n"
                "ledsim diff ledsim.vcd board.sr --tolerance 20ns --any-reset --common-frames\n",
    .groups =
        (const option_group_t *const[]){&diff_options, &chipset_options, &chipset_file_options,
                                        &input_options, &one_file_options, &report_options,
                                        &html_options, NULL},
    .run = run,
};
