#include "cli/named_files.h"
#include "cli/terminal.h"
#include "golden/search.h"
#include "golden/summary.h"
#include "report/report_options.h"

static const option_group_t keep_options = {
    "Output",
    (const option_t[]){
        {"keep", 0, "FOLDER", "Leave failures' new waveforms here (default: beside the goldens)"},
        {0},
    },
};

static bool read_mode(const options_t *options, golden_mode_t *mode, GError **error)
{
    static const char *const actions[] = {"record", "check", NULL};
    const char *const *words = options_operands(options, NULL);
    if (!words[0])
        return FAIL(error, "golden takes record or check, and then scenarios or folders of them");
    *mode = (golden_mode_t){.records = g_ascii_strcasecmp(words[0], "record") == 0,
                            .keep_folder = option_text(options, "keep"),
                            .drawn_lanes = option_given(options, "html") ? SUMMARY_DRAWN_LANES : 0};
    if (!mode->records && g_ascii_strcasecmp(words[0], "check") != 0) {
        fail_unknown(error, "action", words[0], actions);
        return false;
    }
    return words[1] || FAIL(error, "golden %s needs scenarios, or folders of them", words[0]);
}

static void clear_outcome(void *outcome)
{
    outcome_clear(outcome);
}

/* A slip in one scenario should not leave a set of goldens half renewed. */
static bool check_all_are_read(const GPtrArray *scenarios, GError **error)
{
    for (guint i = 0; i < scenarios->len; i++) {
        const scenario_t *scenario = scenarios->pdata[i];
        if (scenario->problem)
            return FAIL(error, "%s", scenario->problem);
    }
    return true;
}

static exit_status_t emit(const summary_t *summary, const options_t *options, GError **error)
{
    const char *junit_path = option_text(options, "junit");
    const char *html_path = option_text(options, "html");
    if ((junit_path && !summary_write_junit(summary, junit_path, error)) ||
        (html_path && !summary_write_html(summary, html_path, error)))
        return STATUS_ERROR;
    keep_text_out_of_files(options);
    bool all_ran = summary_check_ran(summary, error);
    if (option_given(options, "json"))
        summary_print_json(summary);
    else if (all_ran || summary->outcomes->len + summary->orphans->len > 1)
        summary_print(summary);
    return all_ran ? verdict_status(summary_verdict(summary)) : STATUS_ERROR;
}

static exit_status_t run_golden(const options_t *options, GError **error)
{
    golden_mode_t mode;
    if (!read_mode(options, &mode, error))
        return STATUS_ERROR;
    const char *const *paths = options_operands(options, NULL) + 1;
    g_autoptr(GPtrArray) orphans = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) scenarios = find_scenarios(paths, orphans, error);
    if (!scenarios || (mode.records && !check_all_are_read(scenarios, error)))
        return STATUS_ERROR;
    g_autoptr(guard_t) guard = guard_new(scenarios);
    mode.guard = guard;

    g_autoptr(GArray) outcomes = g_array_new(false, true, sizeof(outcome_t));
    g_array_set_clear_func(outcomes, clear_outcome);
    g_array_set_size(outcomes, scenarios->len);
    for (guint i = 0; i < scenarios->len; i++) {
        progress_show("Scenarios", (double)i / scenarios->len);
        run_scenario(scenarios->pdata[i], &mode, &g_array_index(outcomes, outcome_t, i));
    }
    progress_clear();
    g_autofree char *subject = g_strjoinv(" ", (char **)paths);
    return emit(&(summary_t){subject, outcomes, orphans}, options, error);
}

const command_t golden_command = {
    .name = "golden",
    .rank = 70,
    .summary = "Record each scenario's waveform, or check that it has not changed",
    .operands = "record|check PATH...",
    .examples =
        "ledsim golden record goldens/\n"
        "ledsim golden check goldens/ --junit goldens.xml --html changes.html --keep changed/\n",
    .groups = (const option_group_t *const[]){&keep_options, &report_options, &html_options, NULL},
    .run = run_golden,
};
