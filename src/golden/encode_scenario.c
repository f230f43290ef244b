/* An [encode] section runs ledsim's own driver. */
#include "encode/checked_run.h"
#include "encode/options/job_options.h"
#include "scenario_kind.h"

typedef struct {
    job_settings_t settings;
    job_t job;
} state_t;

static void free_state(void *state)
{
    job_settings_clear(&((state_t *)state)->settings);
    g_free(state);
}

static void *prepare(const options_t *options, GError **error)
{
    state_t *state = g_new0(state_t, 1);
    if (job_settings_read(options, &state->settings, error) &&
        job_init(&state->job, &state->settings, error))
        return state;
    free_state(state);
    return NULL;
}

static report_t *check(const void *state, wave_sink_t *sink, GError **error)
{
    run_t run;
    return run_and_check(&((const state_t *)state)->job, sink, &run, error);
}

static bool play(const void *state, wave_sink_t *sink, GError **error)
{
    run_t run;
    return run_job(&((const state_t *)state)->job, sink, &run, error);
}

static const lanes_t *lanes(const void *state)
{
    return ((const state_t *)state)->settings.lanes;
}

const scenario_kind_t encode_scenario = {
    .section = "encode",
    .groups = (const option_group_t *const[]){JOB_OPTION_GROUPS, NULL},
    .prepare = prepare,
    .check = check,
    .play = play,
    .lanes = lanes,
    .free = free_state,
};
