#include "assumed_gap.h"

#include "clocks.h"
#include "encode/checked_run.h"
#include "encode/plan_view.h"
#include "report/output/json_out.h"
#include "wave/quantity.h"

#define STEP (100 * WAVE_NS) /* the failing value is a multiple of this */
#define PROOF_FRAMES 2u
#define STALL_TIME (5 * WAVE_US) /* the checker warns of a pause from this long */

typedef struct {
    const bus_t *bus; /* the one that would fail first; NULL if no frame is cut */
    uint32_t transfers;
    wave_time_t slack; /* by which it must grow for the run to fail */
} gap_t;

/* The shortest low time that fails the lane. */
static wave_time_t failing_low(const ws_rules_t *rules, const ws_result_t *lane)
{
    const ledsim_chipset_t *chipset = lane->chipset;
    wave_time_t allowed = MAX(chipset->t0l.max_ns, chipset->t1l.max_ns) * WAVE_NS + WAVE_NS;
    wave_time_t limit = rules->strict ? MIN(rules->max_gap, STALL_TIME) : rules->max_gap;
    return MIN(MAX(limit + lane->resolution, allowed + lane->resolution),
               chipset->reset_min_us * WAVE_US);
}

/* Lanes that end before the first cut do not have the gap. */
static bool spans_a_cut(const ledsim_plan_t *plan, unsigned lane)
{
    return plan->lanes[lane].wire_bytes > plan->layout.row_wire_bytes;
}

static wave_time_t longest_low(const ws_result_t *lane)
{
    const ws_finding_t *stall = ws_finding(lane, WS_STALL);
    wave_time_t longest = stall ? stall->worst.value : 0;
    for (ws_time_kind_t kind = WS_TIME_T0L; kind <= WS_TIME_T1L; kind++)
        longest = MAX(longest, lane->times[kind].count ? lane->times[kind].max : 0);
    return longest;
}

static gap_t tightest_gap(const report_t *report, const job_t *job, const run_t *run)
{
    gap_t gap = {.slack = WAVE_MAX_TIME};
    for (unsigned i = 0; i < job->board.bus_count; i++) {
        const bus_t *bus = &job->board.buses[i];
        const ledsim_plan_t *plan = &run->buses[i].plan;
        /* A transfer starts on a tick, so up to a slot of any further delay has no effect. */
        wave_time_t slot = WAVE_S / ledsim_clock_hz(&plan->clock);
        for (unsigned k = 0; bus->peripheral->gap_assumption && k < bus->lane_count; k++) {
            const ws_result_t *lane = report->lanes->pdata[bus->first_lane + k];
            wave_time_t slack =
                failing_low(ws_checker_rules(report->checker), lane) - longest_low(lane) + slot;
            if (spans_a_cut(plan, k) && slack < gap.slack)
                gap = (gap_t){bus, plan->layout.rows, slack};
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

void report_add_assumed_gap(report_t *report, const job_t *job, const run_t *run)
{
    if (report_verdict(report) != WS_PASS)
        return;
    gap_t gap = tightest_gap(report, job, run);
    if (!gap.bus)
        return;
    const peripheral_t *peripheral = gap.bus->peripheral;
    wave_time_t assumed = peripheral->assumed_gap(&job->board.chip);
    wave_time_t length =
        assumed + (peripheral->gap_awaits_interrupt ? job->board.chip.assumed.irq_latency : 0);
    wave_time_t fails_at = (assumed + gap.slack + STEP - 1) / STEP * STEP;
    uint32_t clock_hz = gapless_clock_hz(job);

    g_autofree char *cure =
        clock_hz ? g_strdup_printf("--clock " CLOCK_FORMAT " sends a frame in one transfer, with "
                                   "no gap.",
                                   clock_hz / 1e6)
                 : g_strdup("No clock sends so many LEDs in one transfer.");
    report_add_note(report,
                    "This pass rests on an assumed gap of %s between the %u transfers of a frame "
                    "on %s, which has not been measured on a chip. It would fail with --assume "
                    "%s=%gus, where %gus is assumed. %s",
                    wave_show_time(length).text, gap.transfers, gap.bus->name,
                    peripheral->gap_assumption, (double)fails_at / WAVE_US,
                    (double)assumed / WAVE_US, cure);
    report_add_member(report, "assumed_gap",
                      json_pack("{ss so ss so so so}", "bus", gap.bus->name, "gap_ns",
                                json_ns(length), "assumption", peripheral->gap_assumption,
                                "assumed_ns", json_ns(assumed), "fails_at_ns", json_ns(fails_at),
                                "gapless_clock_hz", clock_hz ? json_count(clock_hz) : json_null()));
}
