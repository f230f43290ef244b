#include "batch.h"

#include "cli/failure.h"
#include "report/formats.h"
#include "report/output/json_out.h"
#include "report/words.h"
#include "wave/output.h"

#include <unistd.h>

/* Each report is freed before the next capture is read, so this holds all that is kept of them. */
typedef struct {
    json_t *objects; /* NULL where the output is text */
    text_table_t *table;
    junit_t *junit;
    unsigned counts[WS_FAIL + 1]; /* of each verdict */
    GPtrArray *errors;            /* of char: why a capture was not checked */
} batch_t;

GPtrArray *batch_captures(const char *const *paths)
{
    GPtrArray *captures = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    GPtrArray *export = NULL;
    for (const char *const *path = paths; *path; path++) {
        bool is_channel = paths[1] && wave_may_be_one_channel(*path);
        GPtrArray *capture = is_channel ? export : NULL;
        if (!capture) {
            capture = g_ptr_array_new();
            g_ptr_array_add(captures, capture);
        }
        if (is_channel)
            export = capture;
        g_ptr_array_add(capture, (void *)*path);
    }
    return captures;
}

static void add_object(batch_t *batch, const char *name, json_t *members)
{
    json_t *object = json_pack("{so}", "file", json_text(name));
    json_object_update_new(object, members);
    json_array_append_new(batch->objects, object);
}

/* The first finding or reason of the worst lane. */
static char *first_reason(const report_t *report)
{
    const ws_result_t *worst = NULL;
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        if (!worst || lane->verdict > worst->verdict ||
            (lane->verdict == worst->verdict && lane->finding_count && !worst->finding_count))
            worst = lane;
    }
    if (worst && worst->verdict == report_verdict(report))
        return lane_reason(worst);
    return g_strdup(report->findings->len ? ((run_finding_t *)report->findings->pdata[0])->kind
                                          : "doubtful channels");
}

static void add_report(batch_t *batch, const report_t *report)
{
    ws_verdict_t verdict = report_verdict(report);
    batch->counts[verdict]++;
    report_add_to_junit(report, batch->junit);
    if (batch->objects) {
        add_object(batch, report->subject, report_to_json(report));
        return;
    }
    report_print_text(report);
    putchar('\n');
    g_autofree char *reason = first_reason(report);
    text_table_add(batch->table, STYLE_PLAIN, "%s", report->subject);
    text_table_add(batch->table, STYLE_PLAIN, "%u", report->lanes->len);
    text_table_add(batch->table, verdict_style(verdict), "%s%s%s", ws_verdict_name(verdict),
                   reason ? ": " : "", reason ? reason : "");
}

static void add_error(batch_t *batch, const char *name, const char *message)
{
    batch->counts[WS_FAIL]++;
    g_ptr_array_add(batch->errors, g_strdup(message));
    junit_case_t test = {
        .name = "capture", .outcome = JUNIT_ERROR, .type = "error", .message = message};
    junit_add(batch->junit, &test);
    if (batch->objects)
        add_object(
            batch, name,
            json_pack("{ss so}", "verdict", ws_verdict_name(WS_FAIL), "error", json_text(message)));
    text_table_add(batch->table, STYLE_PLAIN, "%s", name);
    text_table_add(batch->table, STYLE_FAINT, "-");
    text_table_add(batch->table, STYLE_BAD, "not checked");
}

static void add_capture(batch_t *batch, verification_t *verification, const GPtrArray *paths,
                        const input_settings_t *settings)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(input_t) input = input_open((const void *)paths->pdata, paths->len, settings, &error);
    g_autofree char *name =
        input ? g_strdup(input_name(input)) : g_filename_display_name(paths->pdata[0]);
    g_autoptr(report_t) report = input ? verify_capture(verification, input, NULL, &error) : NULL;
    junit_begin_suite(batch->junit, "verify", name);
    if (report)
        add_report(batch, report);
    else
        add_error(batch, name, error->message);
}

static ws_verdict_t print_summary(const batch_t *batch, unsigned captures)
{
    ws_verdict_t worst = WS_FAIL;
    while (worst > WS_PASS && !batch->counts[worst])
        worst--;
    if (batch->objects) {
        json_print(json_pack("{si ss so}", "schema", 1, "verdict", ws_verdict_name(worst),
                             "captures", batch->objects));
    } else {
        g_autofree char *words =
            g_strdup_printf("on %u of %u captures", batch->counts[worst], captures);
        text_table_print(batch->table);
        print_verdict_line(worst, words);
    }
    return worst;
}

/* All but the last go straight to standard error. The last is the command's own error. */
static bool report_errors(const GPtrArray *errors, GError **error)
{
    fflush(stdout);
    for (guint i = 0; i + 1 < errors->len; i++)
        print_error_line(errors->pdata[i]);
    return !errors->len || FAIL(error, "%s", (char *)errors->pdata[errors->len - 1]);
}

exit_status_t batch_verify(verification_t *verification, const GPtrArray *captures,
                           const input_settings_t *settings, batch_output_t output, GError **error)
{
    g_autoptr(text_table_t) table = text_table_new("lrl");
    g_autoptr(junit_t) junit = junit_new("verify", "");
    g_autoptr(GPtrArray) errors = g_ptr_array_new_with_free_func(g_free);
    batch_t batch = {output.as_json ? json_array() : NULL, table, junit, .errors = errors};
    text_table_headings(table, "Capture|Lanes|Verdict");

    /* The text comes before the JUnit file is whole, and must stay out of it. */
    int junit_descriptor = wave_is_standard_output(output.junit_path) ? dup(STDOUT_FILENO) : -1;
    if (junit_descriptor >= 0)
        dup2(STDERR_FILENO, STDOUT_FILENO);
    for (guint i = 0; i < captures->len; i++)
        add_capture(&batch, verification, captures->pdata[i], settings);
    ws_verdict_t worst = print_summary(&batch, captures->len);
    if (junit_descriptor >= 0) {
        fflush(stdout);
        dup2(junit_descriptor, STDOUT_FILENO);
        close(junit_descriptor);
    }
    if ((output.junit_path && !junit_write(junit, output.junit_path, error)) ||
        !report_errors(errors, error))
        return STATUS_ERROR;
    return verdict_status(worst);
}
