/* The report for a person. Lanes with the same to say share it, so that it stays about a screen. */
#include "formats.h"
#include "headroom.h"
#include "words.h"

#define INDENT 2
/* Later findings get no effect or cause: they mostly follow from the earlier ones. */
#define EXPLAINED_FINDINGS 3
#define DESCRIBED_LANES 3
#define LANE_NOTES 8

/* Lanes that share a text. */
typedef struct {
    char *text;
    GPtrArray *lanes;
} shared_t;

static void shared_free(void *data)
{
    shared_t *shared = data;
    g_free(shared->text);
    g_ptr_array_unref(shared->lanes);
    g_free(shared);
}

/* Takes the text, which may be NULL for none. */
static void share(GPtrArray *texts, char *text, const ws_result_t *lane)
{
    if (!text)
        return;
    shared_t *shared = NULL;
    for (guint i = 0; i < texts->len && !shared; i++) {
        if (g_str_equal(((shared_t *)texts->pdata[i])->text, text))
            shared = texts->pdata[i];
    }
    if (shared) {
        g_free(text);
    } else {
        shared = g_new(shared_t, 1);
        *shared = (shared_t){text, g_ptr_array_new()};
        g_ptr_array_add(texts, shared);
    }
    g_ptr_array_add(shared->lanes, (void *)lane);
}

static void print_indented(const char *label, const char *text)
{
    print_styled(stdout, STYLE_FAINT, "%*s%s", INDENT, "", label);
    print_wrapped(INDENT + text_width(label), text);
}

static void print_heading(style_t style, const char *heading, const char *subject)
{
    g_autofree char *safe = printable(heading);
    print_styled(stdout, style, "%s", safe);
    fputs(*subject ? " " : "", stdout);
    print_wrapped(text_width(safe) + 1, subject);
}

static void print_lanes_heading(const report_t *report, style_t style, const char *heading,
                                const GPtrArray *lanes)
{
    g_autofree char *names = lane_names(report, lanes);
    g_autofree char *subject = g_strdup_printf("on %s", names);
    print_heading(style, heading, subject);
}

/* With the names of its lanes, unless those are all of `among`. */
static char *shared_words(const report_t *report, const shared_t *shared, const GPtrArray *among)
{
    if (shared->lanes->len == among->len)
        return g_strdup(shared->text);
    g_autofree char *names = lane_names(report, shared->lanes);
    g_autofree char *safe = printable(names);
    return g_strdup_printf("%s: %s", safe, shared->text);
}

static char *frame_words(const ws_result_t *lane)
{
    if (!ws_has_readable_bits(lane))
        return NULL;
    GString *text = g_string_new(ws_show_counted(lane->frames, "frame").text);
    if (lane->uncut_frames)
        g_string_append_printf(text, "%s of %s", lane->lengths_vary ? ", usually" : "",
                               ws_show_counted(lane->usual_leds, "LED").text);
    else
        g_string_append_printf(text, ", with %s in all", ws_show_counted(lane->pixels, "LED").text);
    return g_string_free(text, FALSE);
}

static void print_opening(const report_t *report)
{
    for (guint i = 0; i < report->headlines->len; i++)
        print_wrapped(0, report->headlines->pdata[i]);
    g_autoptr(GPtrArray) frames = g_ptr_array_new_with_free_func(shared_free);
    for (guint i = 0; i < report->lanes->len; i++)
        share(frames, frame_words(report->lanes->pdata[i]), report->lanes->pdata[i]);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < frames->len && frames->len <= DESCRIBED_LANES; i++) {
        g_autofree char *words = shared_words(report, frames->pdata[i], report->lanes);
        g_string_append_printf(text, "%s. ", words);
    }
    const ledsim_chipset_t *chipset = sole_chipset(report);
    if (chipset)
        g_string_append_printf(text, "Chipset: %s. ", chipset->name);
    g_autofree char *resolution = resolution_words(report);
    g_string_append_printf(text, "Resolution: %s.", resolution);
    print_wrapped(0, text->str);
    putchar('\n');
}

typedef struct {
    const report_t *report;
    unsigned explained;
    bool has_errors;
    GHashTable *said; /* effects and causes */
} findings_t;

static void print_once(findings_t *findings, const char *label, const char *text)
{
    if (text && g_hash_table_add(findings->said, g_strdup(text)))
        print_indented(label, text);
}

static void print_kind(findings_t *findings, ws_kind_t kind, bool is_error, const GPtrArray *lanes)
{
    const report_t *report = findings->report;
    g_autofree char *heading =
        g_strdup_printf("%s %s", is_error ? "error" : "warning", ws_kind_name(kind));
    putchar('\n');
    print_lanes_heading(report, is_error ? STYLE_BAD : STYLE_WARNING, heading, lanes);

    bool is_explained =
        findings->explained++ < EXPLAINED_FINDINGS && (is_error || !findings->has_errors);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(shared_free);
    for (guint i = 0; i < lanes->len; i++) {
        const ws_result_t *lane = lanes->pdata[i];
        share(texts,
              (is_explained ? ws_finding_lines : ws_finding_what)(report->check, lane,
                                                                  ws_finding(lane, kind)),
              lane);
    }
    guint described = is_explained && texts->len <= DESCRIBED_LANES ? texts->len : 1;
    for (guint i = 0; i < described; i++) {
        g_autofree char *words = shared_words(report, texts->pdata[i], lanes);
        g_auto(GStrv) lines = g_strsplit(words, "\n", -1);
        for (char **line = lines; *line; line++)
            print_indented("", *line);
    }
    if (is_explained && described < texts->len)
        print_indented("", "The other lanes differ in their figures, which --json lists.");
    if (is_explained) {
        const ws_result_t *lane = lanes->pdata[0];
        g_autofree char *effect = ws_finding_effect(lane, ws_finding(lane, kind));
        g_autofree char *cause = ws_finding_cause(report->check, lane, ws_finding(lane, kind));
        print_once(findings, "Effect: ", effect);
        print_once(findings, "Cause:  ", cause);
    }
    findings->has_errors |= is_error;
}

static bool is_worth_printing(const ws_result_t *lane, const ws_finding_t *finding)
{
    return finding == lane->findings || !ws_kind_info(lane->findings->kind)->hides_the_rest;
}

static void print_findings(findings_t *findings, bool errors)
{
    const report_t *report = findings->report;
    for (guint i = 0; i < report->findings->len; i++) {
        const run_finding_t *finding = report->findings->pdata[i];
        if (finding->is_error != errors)
            continue;
        g_autofree char *heading =
            g_strdup_printf("%s %s", errors ? "error" : "warning", finding->kind);
        putchar('\n');
        print_heading(errors ? STYLE_BAD : STYLE_WARNING, heading, "");
        print_indented("", finding->message);
    }
    for (ws_kind_t kind = 0; kind < WS_KIND_COUNT; kind++) {
        g_autoptr(GPtrArray) lanes = g_ptr_array_new();
        for (guint i = 0; i < report->lanes->len; i++) {
            const ws_result_t *lane = report->lanes->pdata[i];
            const ws_finding_t *finding = ws_finding(lane, kind);
            if (finding && finding->is_error == errors && is_worth_printing(lane, finding))
                g_ptr_array_add(lanes, (void *)lane);
        }
        if (lanes->len)
            print_kind(findings, kind, errors, lanes);
    }
}

static void print_inconclusive(const report_t *report)
{
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(shared_free);
    for (guint i = 0; i < report->lanes->len; i++)
        share(texts, ws_inconclusive_words(report->lanes->pdata[i]), report->lanes->pdata[i]);
    for (guint i = 0; i < texts->len; i++) {
        const shared_t *shared = texts->pdata[i];
        putchar('\n');
        print_lanes_heading(report, STYLE_WARNING, "inconclusive", shared->lanes);
        print_indented("", shared->text);
    }
}

static void print_notes(const report_t *report)
{
    g_autoptr(GPtrArray) notes = run_notes(report);
    ws_add_skipped_notes(notes, report->check);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(shared_free);
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        g_autoptr(GPtrArray) own = ws_lane_notes(report->check, lane);
        for (guint k = 0; k < own->len; k++)
            share(texts, g_strdup(own->pdata[k]), lane);
    }
    for (guint i = 0; i < MIN(texts->len, LANE_NOTES); i++)
        g_ptr_array_add(notes, shared_words(report, texts->pdata[i], report->lanes));
    if (texts->len > LANE_NOTES)
        g_ptr_array_add(notes, g_strdup("--json has more notes on single lanes."));
    if (notes->len)
        putchar('\n');
    for (guint i = 0; i < notes->len; i++)
        print_heading(STYLE_FAINT, "note", notes->pdata[i]);
}

static void print_verdict(const report_t *report)
{
    static const char *const headings[] = {
        [WS_PASS] = "PASS", [WS_INCONCLUSIVE] = "INCONCLUSIVE", [WS_FAIL] = "FAIL"};
    ws_verdict_t verdict = report_verdict(report);
    g_autofree char *lanes = verdict_words(report);
    putchar('\n');
    print_heading(verdict_style(verdict), headings[verdict], lanes);
}

void report_print_text(const report_t *report)
{
    print_opening(report);
    report_print_table(report);
    g_autoptr(GHashTable) said = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    findings_t findings = {.report = report, .said = said};
    print_findings(&findings, true);
    print_inconclusive(report);
    print_findings(&findings, false);
    print_notes(report);
    report_print_headroom(report);
    print_verdict(report);
}
