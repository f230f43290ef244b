#include "checked_run.h"

#include "headroom/headroom.h"
#include "run_report.h"
#include "wave/sinks.h"

typedef struct {
    const job_t *job;
    ws_pixel_t *pixels[MAX_JOB_LANES];
} sent_t;

/* A frame is drawn again when the checker asks for it, so that memory does not grow with the
 * frames. */
static const ws_pixel_t *sent_frame(void *context, size_t lane, uint64_t frame, size_t *count)
{
    sent_t *sent = context;
    const job_t *job = sent->job;
    *count = frame < job->picture.frames ? job->lanes[lane].leds : 0;
    if (!*count)
        return NULL;
    if (!sent->pixels[lane])
        sent->pixels[lane] = g_malloc_n(*count, sizeof(ws_pixel_t));
    picture_draw(&job->picture, &job->lanes[lane], (uint32_t)frame, sent->pixels[lane]);
    picture_expect(&job->picture, &job->lanes[lane], sent->pixels[lane]);
    return sent->pixels[lane];
}

static ws_lane_t job_lane(const void *job, size_t index)
{
    return ((const job_t *)job)->lanes[index];
}

report_t *run_and_check(const job_t *job, wave_sink_t *writer, run_t *run, GError **error)
{
    sent_t sent = {.job = job};
    ws_rules_t rules = job->settings->rules;
    rules.expected = (ws_expected_t){sent_frame, &sent, .exhaustive = true};
    g_autoptr(ledsim_check_t) check = ws_check_new(
        &(ws_check_settings_t){.lane = job_lane, .context = (void *)job, .rules = rules});
    g_autoptr(wave_sink_t) both = writer ? wave_tee_new(ledsim_check_sink(check), writer) : NULL;

    bool ran = run_job(job, both ? both : ledsim_check_sink(check), run, error);
    for (unsigned i = 0; i < job->lane_count; i++)
        g_free(sent.pixels[i]);
    if (!ran)
        return NULL;
    g_autofree char *subject = g_strdup_printf("%s on a simulated %s", job->board.peripheral->name,
                                               job->board.chip.chip->title);
    report_t *report = report_new("encode", subject, g_steal_pointer(&check));
    report_add_run(report, job, run);
    return report;
}

/* The check holds a run to the pixels sent, so it needs no listener. */
static report_t *run_trial(void *context, const headroom_trial_t *trial,
                           const ws_listener_t *listener G_GNUC_UNUSED, GError **error)
{
    job_t *job = context;
    job->board.chip.faults = trial->faults;
    job->board.chip.assumed = trial->assumed;
    run_t run;
    return run_and_check(job, NULL, &run, error);
}

bool add_job_headroom(report_t *report, const job_t *job, GError **error)
{
    job_settings_t settings = *job->settings;
    settings.rules.keeps_detail = false;
    job_t varied = *job;
    varied.settings = &settings;
    headroom_design_t design = {.given = {job->board.chip.faults, job->board.chip.assumed},
                                .run = run_trial,
                                .context = &varied};
    return headroom_add(report, &design, error);
}
