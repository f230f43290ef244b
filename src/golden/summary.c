#include "summary.h"

#include "cli/terminal.h"
#include "report/formats.h"
#include "report/output/json_out.h"
#include "report/output/junit.h"

#define MESSAGE_COLUMN 12

const outcome_t *summary_outcome(const summary_t *summary, guint index)
{
    return &g_array_index(summary->outcomes, outcome_t, index);
}

ws_verdict_t summary_verdict(const summary_t *summary)
{
    ws_verdict_t worst = WS_PASS;
    for (guint i = 0; i < summary->outcomes->len; i++)
        worst = MAX(worst, outcome_verdict(summary_outcome(summary, i)));
    return worst;
}

static unsigned count_results(const summary_t *summary, result_t result)
{
    unsigned count = 0;
    for (guint i = 0; i < summary->outcomes->len; i++)
        count += summary_outcome(summary, i)->result == result;
    return count;
}

bool summary_check_ran(const summary_t *summary, GError **error)
{
    unsigned count = count_results(summary, RESULT_ERROR);
    for (guint i = 0; i < summary->outcomes->len; i++) {
        const outcome_t *outcome = summary_outcome(summary, i);
        if (outcome->result == RESULT_ERROR && count == 1)
            return FAIL(error, "%s", outcome->message);
        if (outcome->result == RESULT_ERROR)
            return FAIL(error, "%u scenarios could not run; the first is %s", count,
                        outcome->message);
    }
    return true;
}

char *summary_counts(const summary_t *summary)
{
    unsigned passed = count_results(summary, RESULT_SAME) + count_results(summary, RESULT_RECORDED);
    unsigned unsure = count_results(summary, RESULT_INCONCLUSIVE);
    unsigned errors = count_results(summary, RESULT_ERROR);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%u passed, %u failed", passed,
                    summary->outcomes->len - passed - unsure - errors);
    if (unsure)
        g_string_append_printf(text, ", %u inconclusive", unsure);
    if (errors)
        g_string_append_printf(text, ", %u could not run", errors);
    return g_string_free(text, false);
}

const char *summary_advice(const summary_t *summary)
{
    for (guint i = 0; i < summary->outcomes->len; i++) {
        const outcome_t *outcome = summary_outcome(summary, i);
        if (outcome_verdict(outcome) == WS_FAIL && outcome->result != RESULT_ERROR &&
            outcome->waveform_verdict == outcome->scenario->expected)
            return "'ledsim golden record' accepts a new waveform.";
    }
    return "";
}

GPtrArray *summary_notes(const summary_t *summary)
{
    GPtrArray *notes = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < summary->orphans->len; i++)
        g_ptr_array_add(
            notes,
            g_strdup_printf("%s has no scenario, so nothing checks it. Restore its " SCENARIO_ENDING
                            " file, or delete it.",
                            (char *)summary->orphans->pdata[i]));
    return notes;
}

/* The message and where the new waveform is, as lines. */
static char *details(const outcome_t *outcome)
{
    if (!outcome->new_path)
        return g_strdup(outcome->message ? outcome->message : "");
    g_autofree char *path = printable(outcome->new_path);
    return g_strdup_printf("%s\nThe new waveform is %s", outcome->message, path);
}

static void print_outcome(const outcome_t *outcome)
{
    print_styled(stdout, verdict_style(outcome_verdict(outcome)), "%-*s ", MESSAGE_COLUMN - 1,
                 result_name(outcome->result));
    g_autofree char *name = printable(outcome->scenario->name);
    puts(name);
    g_autofree char *text = details(outcome);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        printf("%*s", MESSAGE_COLUMN, "");
        print_wrapped(MESSAGE_COLUMN, *line);
    }
}

void summary_print(const summary_t *summary)
{
    for (guint i = 0; i < summary->outcomes->len; i++)
        print_outcome(summary_outcome(summary, i));
    g_autoptr(GPtrArray) notes = summary_notes(summary);
    for (guint i = 0; i < notes->len; i++) {
        print_styled(stdout, STYLE_WARNING, "%-*s", MESSAGE_COLUMN, "orphan");
        print_wrapped(MESSAGE_COLUMN, notes->pdata[i]);
    }
    g_autofree char *counts = summary_counts(summary);
    print_styled(stdout, verdict_style(summary_verdict(summary)), "\n%s", counts);
    const char *advice = summary_advice(summary);
    printf("%s%s\n", *advice ? ". " : "", advice);
}

static json_t *outcome_json(const outcome_t *outcome)
{
    bool ran = outcome->result != RESULT_ERROR;
    return json_pack("{so ss ss ss? so so so}", "name", json_text(outcome->scenario->name),
                     "verdict", ws_verdict_name(outcome_verdict(outcome)), "result",
                     result_name(outcome->result), "waveform_verdict",
                     ran ? ws_verdict_name(outcome->waveform_verdict) : NULL, "golden",
                     json_text(outcome->golden_path), "new", json_text_or_null(outcome->new_path),
                     "message", json_text_or_null(outcome->message));
}

void summary_print_json(const summary_t *summary)
{
    json_t *scenarios = json_array();
    for (guint i = 0; i < summary->outcomes->len; i++)
        json_array_append_new(scenarios, outcome_json(summary_outcome(summary, i)));
    json_t *orphans = json_array();
    for (guint i = 0; i < summary->orphans->len; i++)
        json_array_append_new(orphans, json_text(summary->orphans->pdata[i]));
    json_print(json_pack("{si ss so so}", "schema", 1, "verdict",
                         ws_verdict_name(summary_verdict(summary)), "scenarios", scenarios,
                         "orphans", orphans));
}

static junit_outcome_t junit_outcome_of(const outcome_t *outcome)
{
    if (outcome->result == RESULT_ERROR || outcome->result == RESULT_INCONCLUSIVE)
        return JUNIT_ERROR;
    return outcome_verdict(outcome) == WS_PASS ? JUNIT_PASS : JUNIT_FAILURE;
}

bool summary_write_junit(const summary_t *summary, const char *path, GError **error)
{
    g_autoptr(junit_t) junit = junit_new("golden", summary->subject);
    for (guint i = 0; i < summary->outcomes->len; i++) {
        const outcome_t *outcome = summary_outcome(summary, i);
        g_autofree char *text = details(outcome);
        g_autofree char *first_line = g_strndup(text, strcspn(text, "\n"));
        junit_add(junit, &(junit_case_t){outcome->scenario->name, junit_outcome_of(outcome),
                                         result_name(outcome->result), first_line, text, NULL});
    }
    return junit_write(junit, path, error);
}
