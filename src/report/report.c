#include "report.h"

static void run_finding_free(void *data)
{
    run_finding_t *finding = data;
    g_free(finding->kind);
    g_free(finding->message);
    g_free(finding);
}

report_t *report_new(const char *command, const char *subject, ledsim_check_t *check)
{
    report_t *report = g_new(report_t, 1);
    *report = (report_t){
        .command = g_strdup(command),
        .subject = g_strdup(subject),
        .check = check,
        .checker = check->checker,
        .lanes = check->lanes,
        .headlines = g_ptr_array_new_with_free_func(g_free),
        .notes = g_ptr_array_new_with_free_func(g_free),
        .findings = g_ptr_array_new_with_free_func(run_finding_free),
        .rate_origin = "--samplerate",
        .members = json_object(),
    };
    return report;
}

void report_free(report_t *report)
{
    if (!report)
        return;
    g_free(report->command);
    g_free(report->subject);
    ledsim_check_free(report->check);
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

run_finding_t *report_add_finding(report_t *report, const char *kind, bool is_error,
                                  const char *format, ...)
{
    run_finding_t *finding = g_new0(run_finding_t, 1);
    finding->kind = g_strdup(kind);
    finding->is_error = is_error || ws_checker_rules(report->checker)->strict;
    va_list arguments;
    va_start(arguments, format);
    finding->message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(report->findings, finding);
    return finding;
}

void report_add_member(report_t *report, const char *name, json_t *value)
{
    json_object_set_new(report->members, name, value);
}

const run_finding_t *report_run_error(const report_t *report)
{
    for (guint i = 0; i < report->findings->len; i++) {
        const run_finding_t *finding = report->findings->pdata[i];
        if (finding->is_error)
            return finding;
    }
    return NULL;
}

ws_verdict_t report_verdict(const report_t *report)
{
    return report_run_error(report) ? WS_FAIL : ws_check_verdict(report->check);
}

exit_status_t verdict_status(ws_verdict_t verdict)
{
    static const exit_status_t statuses[] = {
        [WS_PASS] = STATUS_PASS, [WS_INCONCLUSIVE] = STATUS_INCONCLUSIVE, [WS_FAIL] = STATUS_FAIL};
    return statuses[verdict];
}
