#include "simulation.h"

#include "headroom/assumed_gap.h"
#include "headroom/headroom.h"
#include "simulate/build/program.h"
#include "simulate/run/outcome.h"
#include "wave/sinks.h"
#include "wave/tape.h"

void simulate_settings_clear(simulate_settings_t *settings)
{
    source_settings_clear(&settings->sources);
    g_clear_pointer(&settings->verification, verification_free);
}

simulation_t *simulation_new(const simulate_settings_t *settings, GError **error)
{
    g_autoptr(simulation_t) simulation = g_new(simulation_t, 1);
    *simulation = (simulation_t){settings, .config = settings->config, .pins = settings->pins};
    simulation->recipe = recipe_from_sources(&settings->sources, &simulation->config, error);
    if (simulation->recipe)
        simulation->program = build_program(simulation->recipe, error);
    return simulation->program ? g_steal_pointer(&simulation) : NULL;
}

void simulation_free(simulation_t *simulation)
{
    if (!simulation)
        return;
    recipe_free(simulation->recipe);
    g_free(simulation->program);
    g_free(simulation);
}

static bool record(const simulation_t *simulation, child_t *child, wave_sink_t *sink,
                   GError **error)
{
    const probe_settings_t *probe = &simulation->settings->probe;
    g_autoptr(wave_sink_t) sampler =
        probe->samplerate_hz ? wave_sampler_new(sink, probe->samplerate_hz) : NULL;
    sink = sampler ? sampler : sink;
    g_autoptr(wave_sink_t) jitter =
        probe->jitter ? wave_jitter_new(sink, probe->jitter, child->config.faults.seed) : NULL;
    return child_run(child, jitter ? jitter : sink, error);
}

/* A recording must know its pins from the start, so the program first runs once in silence. */
static bool find_pins(simulation_t *simulation, GError **error)
{
    g_autofree child_t *child = g_new(child_t, 1);
    *child = (child_t){simulation->program, simulation->config, .is_silent = true};
    g_autoptr(wave_sink_t) nothing = wave_tape_new();
    return child_run(child, nothing, error) &&
           espsim_pins_from_mask(child_sending_pins(child), &simulation->pins, error);
}

static char *subject_of(const simulation_t *simulation)
{
    const GPtrArray *sources = simulation->settings->sources.paths.sources;
    g_autofree char *first = g_filename_display_name(sources->pdata[0]);
    return g_strdup_printf("%s%s on a simulated %s", first, sources->len > 1 ? " and others" : "",
                           simulation->config.chip->title);
}

/* Pins that the user names are lanes, whatever they carry. So are those that the program sends on,
 * if none of them looks like a lane: a driver that is far out must fail, and not be passed over. */
static report_t *check_tape(const simulation_t *simulation, wave_sink_t *tape,
                            const ws_listener_t *listener, GError **error)
{
    g_autofree char *subject = subject_of(simulation);
    verification_t *verification = simulation->settings->verification;
    if (!simulation->settings->pins.count && simulation->pins.count) {
        g_autoptr(input_t) input = input_of_tape(subject, tape, false);
        report_t *report = verify_capture(verification, input, listener, NULL);
        if (report)
            return report;
    }
    g_autoptr(input_t) input = input_of_tape(subject, tape, true);
    return verify_capture(verification, input, listener, error);
}

static report_t *run_and_check(simulation_t *simulation, wave_sink_t *sink,
                               const ws_listener_t *listener, GError **error)
{
    if (!simulation->pins.count && !find_pins(simulation, error))
        return NULL;
    child_t *child = &simulation->last_run;
    *child =
        (child_t){simulation->program, simulation->config, simulation->pins, simulation->is_silent};
    g_autoptr(wave_sink_t) tape = wave_tape_new();
    if (!record(simulation, child, tape, error))
        return NULL;
    if (!simulation->pins.count && !child_failed(child)) {
        explain_silence(child, error);
        return NULL;
    }
    if (sink && simulation->pins.count && !wave_tape_play(tape, sink, error))
        return NULL;
    report_t *report = check_tape(simulation, tape, listener, error);
    if (!report)
        return NULL;
    g_free(report->command);
    report->command = g_strdup("simulate");
    report->rate_origin = "--samplerate";
    if (!report->lanes->len)
        g_ptr_array_set_size(report->notes, 0);
    report_add_outcome(report, child);
    if (!simulation->settings->pins.count)
        report_add_unused_pins(report, child);
    const GPtrArray *notes = simulation->recipe->notes;
    for (guint i = 0; i < notes->len; i++)
        report_add_note(report, "%s", (const char *)notes->pdata[i]);
    return report;
}

report_t *simulation_check(simulation_t *simulation, wave_sink_t *sink, GError **error)
{
    return run_and_check(simulation, sink, NULL, error);
}

static report_t *run_trial(void *context, const headroom_trial_t *trial,
                           const ws_listener_t *listener, GError **error)
{
    simulation_t *simulation = context;
    simulation->config.faults = trial->faults;
    simulation->config.assumed = trial->assumed;
    return run_and_check(simulation, NULL, listener, error);
}

/* The design's context is a silent copy of the simulation, which the caller frees. */
static headroom_design_t varied_design(const simulation_t *simulation)
{
    simulation_t *varied = g_memdup2(simulation, sizeof *simulation);
    varied->is_silent = true;
    return (headroom_design_t){.given = {simulation->config.faults, simulation->config.assumed},
                               .run = run_trial,
                               .context = varied,
                               .is_timed = true};
}

void add_simulation_gap(report_t *report, const simulation_t *simulation)
{
    headroom_design_t design = varied_design(simulation);
    report_add_noted_gap(report, &design, &simulation->config, &simulation->last_run.result.run);
    g_free(design.context);
}

bool add_simulation_headroom(report_t *report, const simulation_t *simulation, GError **error)
{
    headroom_design_t design = varied_design(simulation);
    bool added = headroom_add(report, &design, error);
    g_free(design.context);
    return added;
}
