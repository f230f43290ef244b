/* The findings as text. One fault often raises several: the first is explained, and the rest get a
 * line each below it. */
#include "text_parts.h"

#include <string.h>

/* Later faults get no effect, cause or fix. */
#define EXPLAINED_FAULTS 3

/* Lanes on which the same kind of finding shows a fault, with the same cause. */
typedef struct {
    ws_kind_t kind;
    const char *cause;
    GPtrArray *lanes;
} fault_t;

static void fault_clear(void *fault)
{
    g_ptr_array_unref(((fault_t *)fault)->lanes);
}

/* The finding under which this one is shown: its root, or else the first with the same cause. */
static const ws_finding_t *leader_of(const report_t *report, const ws_result_t *lane,
                                     const ws_finding_t *finding)
{
    g_auto(ws_cause_t) cause = ws_finding_cause(report->check, lane, finding);
    const ws_finding_t *root = ws_finding(lane, cause.root);
    for (const ws_finding_t *other = lane->findings; cause.name && other < root; other++) {
        g_auto(ws_cause_t) other_cause = ws_finding_cause(report->check, lane, other);
        if (g_strcmp0(other_cause.name, cause.name) == 0)
            return other;
    }
    return root;
}

static void add_fault(GArray *faults, const report_t *report, const ws_result_t *lane,
                      const ws_finding_t *finding)
{
    g_auto(ws_cause_t) cause = ws_finding_cause(report->check, lane, finding);
    guint at = 0;
    while (at < faults->len && (g_array_index(faults, fault_t, at).kind != finding->kind ||
                                g_strcmp0(g_array_index(faults, fault_t, at).cause, cause.name)))
        at++;
    if (at == faults->len)
        g_array_append_vals(faults, &((fault_t){finding->kind, cause.name, g_ptr_array_new()}), 1);
    g_ptr_array_add(g_array_index(faults, fault_t, at).lanes, (void *)lane);
}

static GArray *list_faults(const report_t *report, bool errors)
{
    GArray *faults = g_array_new(FALSE, FALSE, sizeof(fault_t));
    g_array_set_clear_func(faults, fault_clear);
    for (ws_kind_t kind = 0; kind < WS_KIND_COUNT; kind++) {
        for (guint i = 0; i < report->lanes->len; i++) {
            const ws_result_t *lane = report->lanes->pdata[i];
            const ws_finding_t *finding = ws_finding(lane, kind);
            if (finding && finding->is_error == errors &&
                leader_of(report, lane, finding) == finding)
                add_fault(faults, report, lane, finding);
        }
    }
    return faults;
}

static const char *severity_word(bool is_error)
{
    return is_error ? "error" : "warning";
}

static void print_measurements(const report_t *report, const fault_t *fault, bool in_full)
{
    g_autoptr(GPtrArray) texts = shared_texts_new();
    for (guint i = 0; i < fault->lanes->len; i++) {
        const ws_result_t *lane = fault->lanes->pdata[i];
        const ws_finding_t *finding = ws_finding(lane, fault->kind);
        share_text(texts,
                   (in_full ? ws_finding_lines : ws_finding_what)(report->check, lane, finding),
                   lane);
    }
    guint described = in_full && texts->len < DESCRIBED_LANES ? texts->len : 1;
    for (guint i = 0; i < described; i++) {
        g_autofree char *words = shared_words(report, texts->pdata[i], fault->lanes);
        g_auto(GStrv) lines = g_strsplit(words, "\n", -1);
        for (char **line = lines; *line; line++)
            print_indented("", *line);
    }
    if (in_full && described < texts->len)
        print_indented("", "The other lanes differ in their figures, which --json lists.");
}

static void print_explanation(const report_t *report, const fault_t *fault)
{
    const ws_result_t *lane = fault->lanes->pdata[0];
    const ws_finding_t *finding = ws_finding(lane, fault->kind);
    g_autofree char *effect = ws_finding_effect(lane, finding);
    g_auto(ws_cause_t) cause = ws_finding_cause(report->check, lane, finding);
    if (effect)
        print_indented("Effect: ", effect);
    if (cause.why)
        print_indented("Cause:  ", cause.why);
    if (cause.fix)
        print_indented(cause.why ? "Fix:    " : "Hint:   ", cause.fix);
}

/* The first lane speaks for all. Errors get a line, and warnings only their names. */
static void print_followers(const report_t *report, const fault_t *fault)
{
    if (ws_kind_info(fault->kind)->hides_the_rest)
        return;
    const ws_result_t *lane = fault->lanes->pdata[0];
    const ws_finding_t *leader = ws_finding(lane, fault->kind);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new();
    const char *label = "Also:   ";
    for (const ws_finding_t *finding = leader + 1; finding < lane->findings + lane->finding_count;
         finding++) {
        if (leader_of(report, lane, finding) != leader)
            continue;
        if (!finding->is_error && leader->is_error) {
            g_ptr_array_add(warnings, (void *)ws_kind_name(finding->kind));
            continue;
        }
        g_autofree char *what = ws_finding_lines(report->check, lane, finding);
        g_autofree char *line =
            g_strdup_printf("%s %s. %.*s", severity_word(finding->is_error),
                            ws_kind_name(finding->kind), (int)strcspn(what, "\n"), what);
        print_indented(label, line);
        label = "        ";
    }
    g_autofree char *names = ws_join_names(warnings, WS_KIND_COUNT);
    g_autofree char *line = g_strdup_printf("warning%s %s.", warnings->len > 1 ? "s" : "", names);
    if (warnings->len)
        print_indented(label, line);
}

static void print_run_findings(const report_t *report, bool errors)
{
    for (guint i = 0; i < report->findings->len; i++) {
        const run_finding_t *finding = report->findings->pdata[i];
        if (finding->is_error != errors)
            continue;
        g_autofree char *heading = g_strdup_printf("%s %s", severity_word(errors), finding->kind);
        print_heading(errors ? STYLE_BAD : STYLE_WARNING, heading, "");
        print_indented("", finding->message);
        putchar('\n');
    }
}

void print_findings(const report_t *report, bool errors)
{
    print_run_findings(report, errors);
    g_autoptr(GArray) faults = list_faults(report, errors);
    bool is_outranked = !errors && report_verdict(report) == WS_FAIL;
    for (guint i = 0; i < faults->len; i++) {
        const fault_t *fault = &g_array_index(faults, fault_t, i);
        g_autofree char *heading =
            g_strdup_printf("%s %s", severity_word(errors), ws_kind_name(fault->kind));
        print_lanes_heading(report, errors ? STYLE_BAD : STYLE_WARNING, heading, fault->lanes);
        bool in_full = i < EXPLAINED_FAULTS && !is_outranked;
        print_measurements(report, fault, in_full);
        if (in_full)
            print_explanation(report, fault);
        print_followers(report, fault);
        putchar('\n');
    }
}
