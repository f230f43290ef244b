#include "verdict_cause.h"

#include "words.h"

char *verdict_cause(const report_t *report)
{
    if (report_run_error(report))
        return g_strdup(report_run_error(report)->message);
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        if (lane->verdict != report_verdict(report))
            continue;
        g_autofree char *words = lane->verdict == WS_FAIL
                                     ? ws_finding_what(report->check, lane, &lane->findings[0])
                                     : ws_inconclusive_words(lane);
        return g_strdup_printf("%s: %s", lane->name, words);
    }
    /* What is left is a warning about the run, under --strict. */
    return g_strdup(((const run_finding_t *)report->findings->pdata[0])->message);
}
