#include "cut_frames.h"

#include "clocks.h"
#include "encode/checked_run.h"
#include "encode/plan_view.h"
#include "headroom/assumed_gap.h"

#define PROOF_FRAMES 2u

/* Lanes that end before the first cut do not have the gap. */
static bool spans_a_cut(const ledsim_plan_t *plan, unsigned lane)
{
    return plan->lanes[lane].wire_bytes > plan->layout.row_wire_bytes;
}

static assumed_gap_t gap_of(const bus_t *bus, const espsim_config_t *chip, wave_time_t slack)
{
    const peripheral_t *peripheral = bus->peripheral;
    wave_time_t assumed = peripheral->assumed_gap(chip);
    wave_time_t latency = peripheral->gap_awaits_interrupt ? chip->assumed.irq_latency : 0;
    return (assumed_gap_t){bus->name, assumed + latency, peripheral->gap_assumption, assumed,
                           .slack = slack};
}

/* The gap that would fail first. It has no bus if no frame is cut. */
static assumed_gap_t tightest_gap(const report_t *report, const job_t *job, const run_t *run)
{
    assumed_gap_t gap = {.slack = WAVE_MAX_TIME};
    for (unsigned i = 0; i < job->board.bus_count; i++) {
        const bus_t *bus = &job->board.buses[i];
        const ledsim_plan_t *plan = &run->buses[i].plan;
        /* A transfer starts on a tick, so up to a slot of any further delay has no effect. */
        wave_time_t slot = WAVE_S / ledsim_clock_hz(&plan->clock);
        for (unsigned k = 0; bus->peripheral->gap_assumption && k < bus->lane_count; k++) {
            const ws_result_t *lane = report->lanes->pdata[bus->first_lane + k];
            wave_time_t slack = lane_pause_slack(report, lane) + slot;
            if (spans_a_cut(plan, k) && slack < gap.slack)
                gap = gap_of(bus, &job->board.chip, slack);
        }
    }
    return gap;
}

/* Returns 0 if there is none. What fails for lack of memory or bandwidth fails at any faster clock
 * too, so after a failure only slower ones are tried. */
static uint32_t gapless_clock_hz(const job_t *job)
{
    job_t trial = *job;
    job_set_frames(&trial, MIN(job->picture.frames, PROOF_FRAMES));
    g_autoptr(GArray) clocks = list_clocks(job);
    g_array_sort(clocks, prefer_balance);
    uint32_t failed_hz = UINT32_MAX;
    for (guint i = 0; i < clocks->len; i++) {
        const candidate_t *clock = &g_array_index(clocks, candidate_t, i);
        if (clock->transfers > 1 || clock->margin <= 0 || clock->clock_hz >= failed_hz)
            continue;
        run_t run;
        trial.plan_options.clock_hz = clock->request_hz;
        g_autoptr(report_t) report = run_and_check(&trial, NULL, &run, NULL);
        if (report && report_verdict(report) == WS_PASS)
            return clock->request_hz;
        failed_hz = clock->clock_hz;
    }
    return 0;
}

void report_add_cut_frames(report_t *report, const job_t *job, const run_t *run)
{
    if (report_verdict(report) != WS_PASS)
        return;
    assumed_gap_t gap = tightest_gap(report, job, run);
    if (!gap.bus)
        return;
    gap.gapless_clock_hz = gapless_clock_hz(job);
    g_autofree char *cure = gap.gapless_clock_hz
                                ? g_strdup_printf("--clock " CLOCK_FORMAT
                                                  " sends a frame in one transfer, with no gap.",
                                                  gap.gapless_clock_hz / 1e6)
                                : g_strdup("No clock sends so many LEDs in one transfer.");
    report_add_gap(report, &gap, cure);
}
