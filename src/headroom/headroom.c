#include "headroom.h"

#include "cli/terminal.h"
#include "figure.h"
#include "report/output/json_out.h"

static char *summary_of(const figure_t *figure)
{
    const fault_t *fault = figure->fault;
    wave_shown_t amount = fault_show(fault, figure->limit.survived);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "Survives %s%s%s", fault->before, amount.text, fault->after);
    if (!figure->limit.fails)
        g_string_append(text, ", the most that was tried");
    else if (fault->report)
        g_string_append_printf(text, "; %s", fault->report);
    else if (figure->failing.faults.stall_at_start)
        g_string_append(text, " as a transfer starts");
    if (figure->failing.faults.stall_at_start && figure->mid_frame)
        g_string_append_printf(text, ", and %s in mid-frame",
                               fault_show(fault, figure->mid_frame).text);
    return g_string_free(g_string_append_c(text, '.'), false);
}

static json_t *limit_json(const figure_t *figure)
{
    const fault_t *fault = figure->fault;
    json_t *fails_with = json_null();
    if (figure->limit.fails) {
        g_autofree char *value = trial_option_value(&figure->failing, fault);
        fails_with = json_sprintf("--%s %s", fault->option, value);
    }
    json_t *rests_on = json_array();
    for (guint i = 0; i < figure->rests_on->len; i++)
        json_array_append_new(rests_on, json_string(figure->rests_on->pdata[i]));
    g_autofree char *summary = summary_of(figure);
    return json_pack("{ss ss so so so}", "figure", fault->key, "summary", summary, "fails_with",
                     fails_with, "cause", json_text_or_null(figure->cause), "rests_on", rests_on);
}

/* The simulator's own latency stays, since no chip has none. */
static headroom_trial_t without_faults(const headroom_trial_t *given)
{
    headroom_trial_t quiet = {{.seed = given->faults.seed}, given->assumed};
    quiet.assumed.irq_latency =
        MIN(given->assumed.irq_latency, espsim_default_config(NULL).assumed.irq_latency);
    return quiet;
}

static char *method_words(const headroom_trial_t *given, const headroom_trial_t *quiet)
{
    const espsim_faults_t *faults = &given->faults;
    bool has_faults = faults->stall_length || faults->bus_load_percent != 0 ||
                      faults->clock_error_percent != 0 ||
                      given->assumed.irq_latency != quiet->assumed.irq_latency;
    return g_strdup_printf(
        "Each fault was simulated alone%s, with these pixels and --seed %" G_GUINT64_FORMAT
        ". Faults that come together leave less. The model assumes that interrupts are otherwise "
        "%s late, and has not been compared with a chip.",
        has_faults ? ", without the faults that you gave" : "", faults->seed,
        show_fault_time(quiet->assumed.irq_latency).text);
}

static void add_members(report_t *report, json_t *figures, json_t *limits, const char *note)
{
    report_add_member(report, "headroom", figures);
    report_add_member(report, "headroom_details",
                      json_pack("{so so}", "limits", limits, "note", json_text(note)));
}

/* Null would say that nothing breaks the design. */
static void add_no_headroom(report_t *report, const char *failure)
{
    json_t *figures = json_object();
    for (size_t i = 0; fault_at(i); i++)
        json_object_set_new(figures, fault_at(i)->key, json_integer(0));
    g_autofree char *note =
        g_strconcat("There is none: the run does not pass even without faults. ", failure, NULL);
    add_members(report, figures, json_array(), note);
}

bool headroom_add(report_t *report, const headroom_design_t *design, GError **error)
{
    headroom_trial_t quiet = without_faults(&design->given);
    g_autoptr(baseline_t) baseline = baseline_new(design, &quiet, error);
    if (!baseline)
        return false;
    if (baseline_failure(baseline)) {
        add_no_headroom(report, baseline_failure(baseline));
        return true;
    }
    json_t *figures = json_object();
    json_t *limits = json_array();
    const fault_t *fault;
    for (size_t i = 0; (fault = fault_at(i)); i++) {
        g_autofree char *label = g_strconcat("Headroom: trying --", fault->option, NULL);
        progress_pin(label);
        g_auto(figure_t) figure = {0};
        figure_find(&figure, fault, baseline, &quiet);
        progress_pin(NULL);
        json_object_set_new(figures, fault->key,
                            figure.limit.fails ? fault_json(fault, figure.limit.survived)
                                               : json_null());
        json_array_append_new(limits, limit_json(&figure));
    }
    g_autofree char *note = method_words(&design->given, &quiet);
    add_members(report, figures, limits, note);
    return true;
}
