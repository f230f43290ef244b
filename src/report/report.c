#include "report.h"

#include "cli/named_files.h"
#include "formats.h"
#include "report/output/json_out.h"

const option_group_t rule_options = {
    "Rules",
    (const option_t[]){
        {"max-gap", 0, "TIME", "A pause this long inside a frame is an error (default 20us)"},
        {"strict", 0, NULL, "Treat warnings as errors"},
        {0},
    },
};

const option_group_t report_options = {
    "Output",
    (const option_t[]){
        {"json", 0, NULL, "Print JSON in place of the text"},
        {"junit", 0, "FILE", "Also write JUnit XML, for CI"},
        {0},
    },
};

const option_group_t html_options = {
    "Output",
    (const option_t[]){
        {"html", 0, "FILE", "Also write the report as one web page"},
        {0},
    },
};

bool report_read_rules(const options_t *options, ws_rules_t *rules, GError **error)
{
    rules->strict = option_given(options, "strict");
    rules->keeps_detail = option_given(options, "html");
    return option_time(options, "max-gap", WAVE_US, WAVE_S, &rules->max_gap, error);
}

static void run_finding_free(void *data)
{
    run_finding_t *finding = data;
    g_free(finding->kind);
    g_free(finding->message);
    g_free(finding);
}

static void skipped_free(void *skipped)
{
    g_free(((skipped_t *)skipped)->name);
    g_free(skipped);
}

report_t *report_new(const char *command, const char *subject, ws_checker_t *checker)
{
    report_t *report = g_new(report_t, 1);
    *report = (report_t){
        .command = g_strdup(command),
        .subject = g_strdup(subject),
        .checker = checker,
        .lanes = g_ptr_array_new(),
        .skipped = g_ptr_array_new_with_free_func(skipped_free),
        .headlines = g_ptr_array_new_with_free_func(g_free),
        .notes = g_ptr_array_new_with_free_func(g_free),
        .findings = g_ptr_array_new_with_free_func(run_finding_free),
        .rate_origin = "--samplerate",
        .members = json_object(),
    };
    for (size_t i = 0; i < ws_checker_lane_count(checker); i++)
        g_ptr_array_add(report->lanes, (void *)ws_checker_result(checker, i));
    return report;
}

void report_free(report_t *report)
{
    if (!report)
        return;
    g_free(report->command);
    g_free(report->subject);
    ws_checker_free(report->checker);
    g_ptr_array_unref(report->lanes);
    g_ptr_array_unref(report->skipped);
    g_ptr_array_unref(report->headlines);
    g_ptr_array_unref(report->notes);
    g_ptr_array_unref(report->findings);
    json_decref(report->members);
    g_free(report);
}

void report_add_headline(report_t *report, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(report->headlines, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void report_add_note(report_t *report, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(report->notes, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void report_add_skipped(report_t *report, const ws_result_t *channel)
{
    static const char *const reasons[] = {
        [WS_SIGNAL_CONSTANT] = "constant",
        [WS_SIGNAL_CLOCK] = "a clock, faster than LED bits",
        [WS_SIGNAL_SLOW] = "too slow for LED bits, like an enable",
    };
    skipped_t *skipped = g_new(skipped_t, 1);
    *skipped = (skipped_t){g_strdup(channel->name), reasons[channel->signal]};
    if (channel->signal == WS_SIGNAL_CONSTANT && channel->ends_unknown)
        skipped->reason = "constant, at an unknown level (x or z)";
    g_ptr_array_add(report->skipped, skipped);
}

void report_add_finding(report_t *report, const char *kind, bool is_error, const char *format, ...)
{
    run_finding_t *finding = g_new(run_finding_t, 1);
    finding->kind = g_strdup(kind);
    finding->is_error = is_error || ws_checker_rules(report->checker)->strict;
    va_list arguments;
    va_start(arguments, format);
    finding->message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(report->findings, finding);
}

void report_add_member(report_t *report, const char *name, json_t *value)
{
    json_object_set_new(report->members, name, value);
}

ws_verdict_t report_verdict(const report_t *report)
{
    ws_verdict_t verdict = report->lanes->len ? WS_PASS : WS_INCONCLUSIVE;
    for (guint i = 0; i < report->lanes->len; i++)
        verdict = MAX(verdict, ((const ws_result_t *)report->lanes->pdata[i])->verdict);
    for (guint i = 0; i < report->findings->len; i++) {
        if (((const run_finding_t *)report->findings->pdata[i])->is_error)
            verdict = WS_FAIL;
    }
    return verdict;
}

static bool write_files(const report_t *report, const options_t *options, GError **error)
{
    const char *junit = option_text(options, "junit");
    const char *html = option_text(options, "html");
    return (!junit || report_write_junit(report, junit, error)) &&
           (!html || report_write_html(report, html, error));
}

exit_status_t verdict_status(ws_verdict_t verdict)
{
    static const exit_status_t statuses[] = {
        [WS_PASS] = STATUS_PASS, [WS_INCONCLUSIVE] = STATUS_INCONCLUSIVE, [WS_FAIL] = STATUS_FAIL};
    return statuses[verdict];
}

exit_status_t report_emit(const report_t *report, const options_t *options, GError **error)
{
    if (!write_files(report, options, error))
        return STATUS_ERROR;
    keep_text_out_of_files(options);
    if (option_given(options, "json"))
        json_print(report_to_json(report));
    else
        report_print_text(report);
    return verdict_status(report_verdict(report));
}
