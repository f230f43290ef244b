#include "cli/named_files.h"
#include "diff/comparison.h"
#include "input/override.h"
#include "report/output/json_out.h"
#include "report/output/junit.h"
#include "report/report.h"

static const option_group_t diff_options = {
    "What counts",
    (const option_t[]){
        {"tolerance", 0, "TIME", "Forgive this much in each pulse, beyond the files' resolution"},
        {"pixels-only", 0, NULL, "Ignore timing"},
        {"any-reset", 0, NULL, "Ignore how long the line rests between frames"},
        {"skew", 0, NULL, "Also compare when each lane starts, against the earliest"},
        {0},
    },
};

/* Those of lane_options that bear on reading bits. */
static const option_group_t part_options = {
    "Lanes",
    (const option_t[]){
        {"chipset", 0, "LIST", "The parts, as for verify (default: like ws2812, by the pulses)"},
        {"order", 0, "GRBW", "Wire order in place of the part's; its length sets the channels"},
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

/* The option for that file alone, or else for both. */
static const char *option_for(const options_t *options, const char *name, unsigned side)
{
    g_autofree char *own = g_strconcat(name, side ? "-b" : "-a", NULL);
    return option_text(options, option_given(options, own) ? own : name);
}

static input_t *open_side(const options_t *options, unsigned side, GError **error)
{
    const override_t overrides[] = {{"channels", option_for(options, "channels", side)},
                                    {"invert", option_for(options, "invert", side)},
                                    {0}};
    return input_open_overriding(options_operands(options, NULL)[side], options, overrides, error);
}

static bool check_call(const options_t *options, GError **error)
{
    size_t count = 0;
    options_operands(options, &count);
    if (count != 2)
        return FAIL(error, "diff compares two captures, and was given %zu", count);
    return !option_given(options, "pixels-only") || !option_given(options, "skew") ||
           FAIL(error, "--skew compares timing, which --pixels-only ignores; give one of them");
}

static bool read_rules(const options_t *options, const lanes_t *lanes, comparison_rules_t *rules,
                       GError **error)
{
    *rules = (comparison_rules_t){
        .diff = {.pixels_only = option_given(options, "pixels-only"),
                 .any_reset = option_given(options, "any-reset"),
                 .skew_counts = option_given(options, "skew")},
        .lanes = option_given(options, "chipset") || option_given(options, "order") ? lanes : NULL,
        .channels_chosen = {option_for(options, "channels", 0), option_for(options, "channels", 1)},
    };
    rules->diff.pairs_in_order = rules->channels_chosen[0] || rules->channels_chosen[1];
    return option_time(options, "tolerance", 0, 3600 * WAVE_S, &rules->diff.tolerance, error);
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
    g_autoptr(lanes_t) lanes =
        check_call(options, error) ? lanes_from_options(options, error) : NULL;
    if (!lanes || !read_rules(options, lanes, &rules, error))
        return STATUS_ERROR;
    g_autoptr(input_t) a = open_side(options, 0, error);
    g_autoptr(input_t) b = a ? open_side(options, 1, error) : NULL;
    g_autoptr(comparison_t) comparison =
        b ? compare_inputs((input_t *[]){a, b}, &rules, error) : NULL;
    const char *junit_path = option_text(options, "junit");
    if (!comparison || (junit_path && !write_junit(comparison, junit_path, error)))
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
    .examples = "ledsim diff before.vcd after.vcd\n"
                "ledsim diff ledsim.vcd board.sr --tolerance 20ns --any-reset\n",
    .groups =
        (const option_group_t *const[]){&diff_options, &part_options, &chipset_file_options,
                                        &input_options, &one_file_options, &report_options, NULL},
    .run = run,
};
