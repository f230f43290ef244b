/* A test case for each lane, and one for each finding about the whole run. */
#include "report/output/junit.h"
#include "formats.h"
#include "words.h"

static void add_summary(GString *text, const report_t *report, const ws_result_t *lane)
{
    g_autofree char *resolution = resolution_words(report);
    g_string_append_printf(text, "%s, %s, %s. Resolution: %s.\n", lane->chipset->name,
                           ws_show_counted(lane->frames, "frame").text,
                           ws_show_counted(lane->bits, "bit").text, resolution);
    for (ws_time_kind_t kind = WS_TIME_T0H; kind <= WS_TIME_T1H; kind++) {
        const ws_times_t *times = &lane->times[kind];
        if (times->count)
            g_string_append_printf(text, "%s: %s to %s, mean %s; allowed %s.\n", ws_time_name(kind),
                                   wave_show_time(times->min).text, wave_show_time(times->max).text,
                                   wave_show_time(ws_mean(times)).text,
                                   ws_show_window(times->window).text);
    }
}

static void add_notes(GString *text, const GPtrArray *notes)
{
    for (guint i = 0; i < notes->len; i++)
        g_string_append_printf(text, "note: %s\n", (const char *)notes->pdata[i]);
}

static void add_lane(junit_t *junit, const report_t *report, const ws_result_t *lane)
{
    g_autoptr(GString) errors = g_string_new(NULL);
    g_autoptr(GString) output = g_string_new(NULL);
    add_summary(output, report, lane);
    for (size_t i = 0; i < lane->finding_count; i++) {
        const ws_finding_t *finding = &lane->findings[i];
        g_autofree char *message = ws_finding_message(report->check, lane, finding);
        g_string_append_printf(finding->is_error ? errors : output, "%s %s: %s\n",
                               finding->is_error ? "error" : "warning", ws_kind_name(finding->kind),
                               message);
    }
    g_autoptr(GPtrArray) own_notes = ws_lane_notes(report->check, lane, true);
    g_autoptr(GPtrArray) notes = run_notes(report);
    ws_add_skipped_notes(notes, report->check);
    add_notes(output, own_notes);
    add_notes(output, notes);

    junit_case_t test = {.name = lane->name, .output = output->str};
    g_autofree char *message = NULL;
    if (lane->verdict == WS_FAIL) {
        test.outcome = JUNIT_FAILURE;
        test.type = ws_kind_name(lane->findings[0].kind);
        message = ws_finding_what(report->check, lane, &lane->findings[0]);
        test.details = errors->str;
    } else if (lane->verdict == WS_INCONCLUSIVE) {
        test.outcome = JUNIT_ERROR;
        test.type = ws_verdict_name(lane->verdict);
        message = ws_inconclusive_words(lane);
    }
    test.message = message;
    junit_add(junit, &test);
}

void report_add_to_junit(const report_t *report, junit_t *junit)
{
    for (guint i = 0; i < report->lanes->len; i++)
        add_lane(junit, report, report->lanes->pdata[i]);
    for (guint i = 0; i < report->findings->len; i++) {
        const run_finding_t *finding = report->findings->pdata[i];
        g_autofree char *warning = g_strconcat("warning: ", finding->message, NULL);
        junit_add(junit, &(junit_case_t){.name = finding->kind,
                                         .outcome = finding->is_error ? JUNIT_FAILURE : JUNIT_PASS,
                                         .type = finding->kind,
                                         .message = finding->message,
                                         .output = finding->is_error ? NULL : warning});
    }
    g_autofree char *doubtful = ws_doubtful_words(report->check);
    if (doubtful)
        junit_add(junit, &(junit_case_t){.name = "doubtful channels",
                                         .outcome = JUNIT_ERROR,
                                         .type = ws_verdict_name(WS_INCONCLUSIVE),
                                         .message = doubtful});
}

bool report_write_junit(const report_t *report, const char *path, GError **error)
{
    g_autoptr(junit_t) junit = junit_new(report->command, report->subject);
    report_add_to_junit(report, junit);
    return junit_write(junit, path, error);
}
