#include "outcome.h"

#include "diff/comparison.h"
#include "matcher.h"
#include "report/verdict_cause.h"

#include <errno.h>
#include <glib/gstdio.h>

/* Under --keep the scenario's folders are repeated, so that two of one name stay apart. */
static char *new_waveform_path(const scenario_t *scenario, const char *keep_folder)
{
    if (!keep_folder)
        return g_strconcat(scenario->name, NEW_MARK GOLDEN_ENDING, NULL);
    g_autofree char *rooted = g_canonicalize_filename(scenario->path, "/");
    rooted[strlen(rooted) - strlen(SCENARIO_ENDING)] = '\0';
    g_autofree char *stem = g_build_filename(keep_folder, rooted, NULL);
    return g_strconcat(stem, NEW_MARK GOLDEN_ENDING, NULL);
}

/* A run repeats exactly, so the waveform is made again here, only when a file is needed. */
static bool write_waveform(const scenario_t *scenario, const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return FAIL(error, "cannot make the folder %s: %s", folder, g_strerror(errno));
    g_autoptr(wave_sink_t) writer = wave_writer_new(path, error);
    return writer && scenario->kind->play(scenario->state, writer, error);
}

static char *describe_verdict(const scenario_t *scenario, const report_t *report)
{
    ws_verdict_t verdict = report_verdict(report);
    const char *expected = ws_verdict_name(scenario->expected);
    if (verdict == WS_PASS)
        return g_strdup_printf("the waveform passes, and the scenario has expect = %s", expected);
    g_autofree char *cause = verdict_cause(report);
    return g_strdup_printf(
        "the waveform's verdict is %s, not %s. %s\nIf that is meant, put expect = %s in a [golden] "
        "section.",
        ws_verdict_name(verdict), expected, cause, ws_verdict_name(verdict));
}

/* Uses diff's words, in frames and LEDs, if the change is large enough for diff to see. */
static char *describe_change(const outcome_t *outcome, const char *fallback)
{
    comparison_rules_t rules = {
        .diff = {.skew_counts = true},
        .lanes = outcome->scenario->kind->lanes(outcome->scenario->state),
        .channels_chosen = {true, true},
        .labels = {"the golden", "the new waveform"},
    };
    g_autoptr(GError) ignored = NULL;
    g_autoptr(comparison_t) comparison =
        compare_files(outcome->golden_path, outcome->new_path, &rules, &ignored);
    if (comparison && comparison_verdict(comparison) == WS_FAIL)
        return comparison_describe_all(comparison);
    return g_strdup(fallback);
}

static result_t check_result(const outcome_t *outcome, match_t match)
{
    if (match == MATCH_DIFFERENT)
        return RESULT_STALE;
    if (outcome->waveform_verdict != outcome->scenario->expected)
        return RESULT_UNEXPECTED;
    if (match == MATCH_SAME)
        return RESULT_SAME;
    return g_file_test(outcome->golden_path, G_FILE_TEST_EXISTS) ? RESULT_UNREADABLE
                                                                 : RESULT_MISSING;
}

static char *describe_failure(const outcome_t *outcome, const report_t *report,
                              const char *match_message)
{
    if (outcome->result == RESULT_UNEXPECTED)
        return describe_verdict(outcome->scenario, report);
    if (outcome->result == RESULT_UNREADABLE)
        return g_strdup(match_message);
    if (outcome->result == RESULT_MISSING)
        return g_strdup_printf("there is no %s", outcome->golden_path);
    g_autofree char *change = describe_change(outcome, match_message);
    if (outcome->waveform_verdict == outcome->scenario->expected)
        return g_steal_pointer(&change);
    g_autofree char *verdict = describe_verdict(outcome->scenario, report);
    return g_strconcat(change, "\nAlso, ", verdict, NULL);
}

bool run_scenario(const scenario_t *scenario, const golden_mode_t *mode, outcome_t *outcome,
                  GError **error)
{
    *outcome =
        (outcome_t){scenario, .golden_path = g_strconcat(scenario->name, GOLDEN_ENDING, NULL)};
    g_autoptr(wave_sink_t) matcher = matcher_new(outcome->golden_path);
    g_autoptr(report_t) report = scenario->kind->check(scenario->state, matcher, error);
    if (!report) {
        g_prefix_error(error, "%s: ", scenario->path);
        return false;
    }
    const char *match_message;
    match_t match = matcher_result(matcher, &match_message);
    outcome->waveform_verdict = report_verdict(report);
    if (!mode->records)
        outcome->result = check_result(outcome, match);
    else if (outcome->waveform_verdict != scenario->expected)
        outcome->result = RESULT_UNEXPECTED;
    else
        outcome->result = RESULT_RECORDED;

    g_autofree char *new_path = new_waveform_path(scenario, mode->keep_folder);
    if (outcome_passes(outcome)) {
        if (mode->records && !write_waveform(scenario, outcome->golden_path, error))
            return false;
        if (mode->records && match == MATCH_DIFFERENT)
            outcome->message = g_strdup("it replaces a different waveform");
        /* A waveform that an earlier failure left would now mislead. */
        g_remove(new_path);
        return true;
    }
    if (!write_waveform(scenario, new_path, error))
        return false;
    outcome->new_path = g_steal_pointer(&new_path);
    outcome->message = describe_failure(outcome, report, match_message);
    return true;
}

void outcome_clear(outcome_t *outcome)
{
    g_free(outcome->golden_path);
    g_free(outcome->new_path);
    g_free(outcome->message);
}

bool outcome_passes(const outcome_t *outcome)
{
    return outcome->result == RESULT_SAME || outcome->result == RESULT_RECORDED;
}

const char *result_name(result_t result)
{
    static const char *const names[] = {
        [RESULT_SAME] = "same",
        [RESULT_RECORDED] = "recorded",
        [RESULT_STALE] = "stale",
        [RESULT_MISSING] = "missing",
        [RESULT_UNREADABLE] = "unreadable",
        [RESULT_UNEXPECTED] = "unexpected",
    };
    return names[result];
}
