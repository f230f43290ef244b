#include "outcome.h"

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

typedef struct {
    const golden_mode_t *mode;
    outcome_t *outcome;
    const report_t *report;
    match_t match;
    char *mismatch; /* the matcher's words for it, or NULL */
} judging_t;

static void describe_sides(const judging_t *judging, comparison_rules_t *rules)
{
    rules->channels_chosen[0] = rules->channels_chosen[1] = true;
    rules->labels[0] = "the golden";
    rules->labels[1] = "the new waveform";
    rules->drawn_lanes = judging->mode->drawn_lanes;
}

/* A capture whose edges are not the very same may still be the same to diff. */
static bool compare_as_diff(judging_t *judging, GError **error)
{
    outcome_t *outcome = judging->outcome;
    comparison_rules_t rules;
    g_autoptr(input_t) fresh =
        outcome->scenario->kind->open(outcome->scenario->state, &rules, error);
    if (!fresh)
        return false;
    describe_sides(judging, &rules);
    const char *path = outcome->golden_path;
    g_autoptr(GError) failure = NULL;
    g_autoptr(input_t) golden = input_open(&path, 1, &(input_settings_t){0}, &failure);
    g_autoptr(comparison_t) comparison =
        golden ? compare_inputs((input_t *[]){golden, fresh}, &rules, &failure) : NULL;
    if (comparison) {
        static const match_t matches[] = {
            [WS_PASS] = MATCH_SAME, [WS_INCONCLUSIVE] = MATCH_UNSURE, [WS_FAIL] = MATCH_DIFFERENT};
        judging->match = matches[comparison_verdict(comparison)];
        if (judging->match != MATCH_SAME)
            outcome->change = g_steal_pointer(&comparison);
    } else if (failure->domain == WAVE_ERROR) {
        judging->match = MATCH_UNREADABLE;
        g_free(judging->mismatch);
        judging->mismatch = g_strdup(failure->message);
    }
    return true;
}

/* Has diff describe the change in frames and LEDs, if it is large enough for diff to see. */
static void find_change(const judging_t *judging)
{
    outcome_t *outcome = judging->outcome;
    comparison_rules_t rules = {.diff = {.skew_counts = true},
                                .lanes = outcome->scenario->kind->lanes(outcome->scenario->state)};
    describe_sides(judging, &rules);
    g_autoptr(GError) ignored = NULL;
    g_autoptr(comparison_t) comparison =
        compare_files(outcome->golden_path, outcome->new_path, &rules, &ignored);
    if (comparison && comparison_verdict(comparison) == WS_FAIL)
        outcome->change = g_steal_pointer(&comparison);
}

static result_t result_of(const judging_t *judging)
{
    const outcome_t *outcome = judging->outcome;
    bool is_expected = outcome->waveform_verdict == outcome->scenario->expected;
    if (judging->mode->records)
        return is_expected ? RESULT_RECORDED : RESULT_UNEXPECTED;
    if (judging->match == MATCH_DIFFERENT)
        return RESULT_STALE;
    if (!is_expected)
        return RESULT_UNEXPECTED;
    if (judging->match != MATCH_UNREADABLE)
        return judging->match == MATCH_SAME ? RESULT_SAME : RESULT_INCONCLUSIVE;
    return g_file_test(outcome->golden_path, G_FILE_TEST_EXISTS) ? RESULT_UNREADABLE
                                                                 : RESULT_MISSING;
}

static void add_line(char **lines, const char *lead, const char *line)
{
    g_autofree char *before = *lines;
    *lines = g_strconcat(before ? before : "", before ? "\n" : "", lead, line, NULL);
}

static void add_remark(outcome_t *outcome, const char *lead, const char *remark)
{
    add_line(&outcome->message, lead, remark);
    add_line(&outcome->remarks, lead, remark);
}

static void describe_failure(const judging_t *judging)
{
    outcome_t *outcome = judging->outcome;
    if (outcome->result == RESULT_UNEXPECTED)
        g_clear_pointer(&outcome->change, comparison_free);
    else if (outcome->result == RESULT_MISSING)
        add_remark(outcome, "there is no ", outcome->golden_path);
    else if (outcome->change)
        outcome->message = comparison_describe_all(outcome->change);
    else
        add_remark(outcome, "", judging->mismatch);
    if (outcome->waveform_verdict != outcome->scenario->expected) {
        g_autofree char *verdict = describe_verdict(outcome->scenario, judging->report);
        add_remark(outcome, outcome->message ? "Also, " : "", verdict);
    }
}

static bool keep_golden(const judging_t *judging, const char *new_path, GError **error)
{
    outcome_t *outcome = judging->outcome;
    if (judging->mode->records && !write_waveform(outcome->scenario, outcome->golden_path, error))
        return false;
    if (judging->mode->records && judging->match == MATCH_DIFFERENT)
        add_remark(outcome, "", "it replaces a different waveform");
    /* A waveform that an earlier failure left would now mislead. */
    if (is_written_by_ledsim(new_path) && guard_allows(judging->mode->guard, new_path, NULL))
        g_remove(new_path);
    return true;
}

static bool report_failure(const judging_t *judging, const char *new_path, GError **error)
{
    outcome_t *outcome = judging->outcome;
    g_autoptr(GError) refusal = NULL;
    if (guard_allows(judging->mode->guard, new_path, &refusal)) {
        if (!write_waveform(outcome->scenario, new_path, error))
            return false;
        outcome->new_path = g_strdup(new_path);
        if (outcome->result == RESULT_STALE && outcome->scenario->kind->lanes)
            find_change(judging);
    }
    describe_failure(judging);
    if (refusal)
        add_remark(outcome, "The new waveform is not kept: ", refusal->message);
    return true;
}

static bool judge(judging_t *judging, GError **error)
{
    outcome_t *outcome = judging->outcome;
    if (judging->match == MATCH_DIFFERENT && outcome->scenario->kind->open &&
        !compare_as_diff(judging, error))
        return false;
    outcome->result = result_of(judging);
    g_autofree char *new_path = new_waveform_path(outcome->scenario, judging->mode->keep_folder);
    return (outcome_verdict(outcome) == WS_PASS ? keep_golden : report_failure)(judging, new_path,
                                                                                error);
}

static bool run_and_judge(const golden_mode_t *mode, outcome_t *outcome, GError **error)
{
    const scenario_t *scenario = outcome->scenario;
    /* A scenario that reads its own golden would compare the file with itself, and always pass. */
    if (scenario_reads(scenario->path, outcome->golden_path))
        return FAIL(error,
                    "its input %s has the name of its golden; rename the scenario or the file",
                    outcome->golden_path);
    if (mode->records && !guard_allows(mode->guard, outcome->golden_path, error))
        return false;
    g_autoptr(wave_sink_t) matcher = matcher_new(outcome->golden_path);
    g_autoptr(report_t) report = scenario->kind->check(scenario->state, matcher, error);
    if (!report)
        return false;
    outcome->waveform_verdict = report_verdict(report);
    const char *mismatch = NULL;
    judging_t judging = {mode, outcome, report, matcher_result(matcher, &mismatch)};
    judging.mismatch = g_strdup(mismatch);
    bool ok = judge(&judging, error);
    g_free(judging.mismatch);
    return ok;
}

void run_scenario(const scenario_t *scenario, const golden_mode_t *mode, outcome_t *outcome)
{
    *outcome =
        (outcome_t){scenario, .golden_path = g_strconcat(scenario->name, GOLDEN_ENDING, NULL)};
    g_autoptr(GError) error = NULL;
    if (!scenario->problem && run_and_judge(mode, outcome, &error))
        return;
    outcome->result = RESULT_ERROR;
    g_clear_pointer(&outcome->change, comparison_free);
    g_autofree char *cause = error ? g_strconcat(scenario->path, ": ", error->message, NULL)
                                   : g_strdup(scenario->problem);
    add_remark(outcome, "", cause);
}

void outcome_clear(outcome_t *outcome)
{
    g_free(outcome->golden_path);
    g_free(outcome->new_path);
    g_free(outcome->message);
    g_free(outcome->remarks);
    comparison_free(outcome->change);
}

ws_verdict_t outcome_verdict(const outcome_t *outcome)
{
    if (outcome->result == RESULT_SAME || outcome->result == RESULT_RECORDED)
        return WS_PASS;
    return outcome->result == RESULT_INCONCLUSIVE ? WS_INCONCLUSIVE : WS_FAIL;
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
        [RESULT_INCONCLUSIVE] = "inconclusive",
        [RESULT_ERROR] = "error",
    };
    return names[result];
}
