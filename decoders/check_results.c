/* The installed calls that give a check's results. */
#include "wave/escape.h"
#include "ws/explain.h"

static ledsim_verdict_t public_verdict(ws_verdict_t verdict)
{
    static const ledsim_verdict_t verdicts[] = {[WS_PASS] = LEDSIM_VERDICT_PASS,
                                                [WS_INCONCLUSIVE] = LEDSIM_VERDICT_INCONCLUSIVE,
                                                [WS_FAIL] = LEDSIM_VERDICT_FAIL};
    return verdicts[verdict];
}

static const ws_result_t *lane_at(const ledsim_check_t *check, size_t index)
{
    return index < check->lanes->len ? check->lanes->pdata[index] : NULL;
}

/* The memory is freed with the check. */
static void *lend(const ledsim_check_t *check, void *memory)
{
    g_ptr_array_add(check->lent, memory);
    return memory;
}

ledsim_verdict_t ledsim_check_verdict(const ledsim_check_t *check)
{
    return public_verdict(ws_check_verdict(check));
}

size_t ledsim_check_lane_count(const ledsim_check_t *check)
{
    return check->lanes->len;
}

const char *ledsim_check_lane_name(const ledsim_check_t *check, size_t lane)
{
    return lane_at(check, lane) ? lane_at(check, lane)->name : NULL;
}

ledsim_verdict_t ledsim_check_lane_verdict(const ledsim_check_t *check, size_t lane)
{
    return public_verdict(lane_at(check, lane) ? lane_at(check, lane)->verdict : WS_FAIL);
}

const ledsim_finding_t *ledsim_check_finding(const ledsim_check_t *check, size_t lane, size_t index)
{
    const ws_result_t *result = lane_at(check, lane);
    if (!result || index >= result->finding_count)
        return NULL;
    const ws_finding_t *finding = &result->findings[index];
    g_auto(ws_cause_t) cause = ws_finding_cause(check, result, finding);
    ledsim_finding_t *given = lend(check, g_new(ledsim_finding_t, 1));
    *given = (ledsim_finding_t){
        .kind = ws_kind_name(finding->kind),
        .is_error = finding->is_error,
        .message = lend(check, ws_finding_message(check, result, finding)),
        .count = finding->count,
        .frame = finding->first.place.frame,
        .led = finding->first.place.led,
        .bit = finding->first.place.bit,
        .cause = cause.name,
    };
    return given;
}

static void explain_lane(GString *text, const ledsim_check_t *check, const ws_result_t *lane)
{
    g_string_append_printf(text, "%s: %s\n", lane->name, ws_verdict_name(lane->verdict));
    for (size_t i = 0; i < lane->finding_count; i++) {
        const ws_finding_t *finding = &lane->findings[i];
        g_autofree char *message = ws_finding_message(check, lane, finding);
        g_string_append_printf(text, "  %s %s: %s\n", finding->is_error ? "error" : "warning",
                               ws_kind_name(finding->kind), message);
    }
    g_autofree char *doubt = ws_inconclusive_words(lane);
    if (doubt)
        g_string_append_printf(text, "  %s\n", doubt);
}

const char *ledsim_check_explain(const ledsim_check_t *check)
{
    g_autoptr(GString) text =
        g_string_new(check->lanes->len ? "" : "No stream has been checked.\n");
    for (guint i = 0; i < check->lanes->len; i++)
        explain_lane(text, check, check->lanes->pdata[i]);
    g_autofree char *doubtful = ws_doubtful_words(check);
    if (doubtful)
        g_string_append_printf(text, "doubtful: %s\n", doubtful);
    g_autoptr(GPtrArray) notes = ws_check_notes(check);
    ws_add_skipped_notes(notes, check);
    for (guint i = 0; i < notes->len; i++)
        g_string_append_printf(text, "note: %s\n", (const char *)notes->pdata[i]);
    return lend(check, wave_escape(text->str, true));
}
