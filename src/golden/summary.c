#include "summary.h"

#include "cli/terminal.h"
#include "report/output/json_out.h"
#include "report/output/junit.h"

#define MESSAGE_COLUMN 12

static const outcome_t *outcome_at(const GArray *outcomes, guint index)
{
    return &g_array_index(outcomes, outcome_t, index);
}

unsigned count_failures(const GArray *outcomes)
{
    unsigned count = 0;
    for (guint i = 0; i < outcomes->len; i++)
        count += !outcome_passes(outcome_at(outcomes, i));
    return count;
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
    print_styled(stdout, outcome_passes(outcome) ? STYLE_GOOD : STYLE_BAD, "%-*s", MESSAGE_COLUMN,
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

void summary_print(const GArray *outcomes)
{
    bool recording_helps = false;
    for (guint i = 0; i < outcomes->len; i++) {
        const outcome_t *outcome = outcome_at(outcomes, i);
        print_outcome(outcome);
        recording_helps |=
            !outcome_passes(outcome) && outcome->waveform_verdict == outcome->scenario->expected;
    }
    unsigned failures = count_failures(outcomes);
    print_styled(stdout, failures ? STYLE_BAD : STYLE_GOOD, "\n%u passed, %u failed",
                 outcomes->len - failures, failures);
    puts(recording_helps ? ". 'ledsim golden record' accepts a new waveform." : "");
}

static json_t *text_or_null(const char *text)
{
    return text ? json_text(text) : json_null();
}

void summary_print_json(const GArray *outcomes)
{
    json_t *scenarios = json_array();
    for (guint i = 0; i < outcomes->len; i++) {
        const outcome_t *outcome = outcome_at(outcomes, i);
        json_t *scenario = json_pack(
            "{so ss ss ss so so so}", "name", json_text(outcome->scenario->name), "verdict",
            ws_verdict_name(outcome_passes(outcome) ? WS_PASS : WS_FAIL), "result",
            result_name(outcome->result), "waveform_verdict",
            ws_verdict_name(outcome->waveform_verdict), "golden", json_text(outcome->golden_path),
            "new", text_or_null(outcome->new_path), "message", text_or_null(outcome->message));
        json_array_append_new(scenarios, scenario);
    }
    json_print(json_pack("{si ss so}", "schema", 1, "verdict",
                         ws_verdict_name(count_failures(outcomes) ? WS_FAIL : WS_PASS), "scenarios",
                         scenarios));
}

bool summary_write_junit(const GArray *outcomes, const char *subject, const char *path,
                         GError **error)
{
    g_autoptr(junit_t) junit = junit_new("golden", subject);
    for (guint i = 0; i < outcomes->len; i++) {
        const outcome_t *outcome = outcome_at(outcomes, i);
        g_autofree char *text = details(outcome);
        g_autofree char *first_line = g_strndup(text, strcspn(text, "\n"));
        junit_add(junit, &(junit_case_t){outcome->scenario->name,
                                         outcome_passes(outcome) ? JUNIT_PASS : JUNIT_FAILURE,
                                         result_name(outcome->result), first_line, text, NULL});
    }
    return junit_write(junit, path, error);
}
