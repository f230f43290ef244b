/* A [simulate] section builds and runs the user's own firmware. */
#include "report/verdict_cause.h"
#include "scenario_kind.h"
#include "simulate/simulate_options.h"

typedef struct {
    simulate_settings_t settings;
    lanes_t *lanes;
} state_t;

static const option_group_t source_options = {
    "Firmware",
    (const option_t[]){
        {"sources", 0, "PATH", "The files and folders to build", .repeats = true},
        {0},
    },
};

static void free_state(void *data)
{
    state_t *state = data;
    simulate_settings_clear(&state->settings);
    g_clear_pointer(&state->lanes, lanes_free);
    g_free(state);
}

static bool read_state(const options_t *options, state_t *state, GError **error)
{
    const char *const *sources = option_texts(options, "sources");
    if (!*sources)
        return FAIL(error, "[simulate] needs the firmware's files or folder, as in sources = ..");
    return simulate_settings_read(options, sources, &state->settings, error) &&
           (state->lanes = lanes_from_options(options, error));
}

static void *prepare(const options_t *options, GError **error)
{
    state_t *state = g_new0(state_t, 1);
    if (!read_state(options, state, error))
        g_clear_pointer(&state, free_state);
    return state;
}

static report_t *check(const void *state, wave_sink_t *sink, GError **error)
{
    g_autoptr(simulation_t) simulation = simulation_new(&((const state_t *)state)->settings, error);
    if (!simulation)
        return NULL;
    simulation->is_silent = true;
    g_autoptr(report_t) report = simulation_check(simulation, sink, error);
    if (!report || simulation->pins.count)
        return g_steal_pointer(&report);
    g_autofree char *cause = verdict_cause(report);
    g_set_error(error, CALL_ERROR, 0, "the program stops before it has a waveform. %s", cause);
    return NULL;
}

static bool play(const void *state, wave_sink_t *sink, GError **error)
{
    g_autoptr(report_t) report = check(state, sink, error);
    return report != NULL;
}

static const lanes_t *lanes(const void *state)
{
    return ((const state_t *)state)->lanes;
}

const scenario_kind_t simulate_scenario = {
    .section = "simulate",
    .groups = (const option_group_t *const[]){&source_options, SIMULATE_OPTION_GROUPS, NULL},
    .prepare = prepare,
    .check = check,
    .play = play,
    .lanes = lanes,
    .free = free_state,
};
