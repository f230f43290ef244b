#include "assumed_gap.h"

#include "report/output/json_out.h"
#include "wave/quantity.h"

#define STEP (100 * WAVE_NS)     /* the failing value is a multiple of this */
#define STALL_TIME (5 * WAVE_US) /* the checker warns of a pause from this long */

/* The shortest low time that fails the lane. */
static wave_time_t failing_low(const ws_rules_t *rules, const ws_result_t *lane)
{
    const ledsim_chipset_t *chipset = lane->chipset;
    wave_time_t allowed = MAX(chipset->t0l.max_ns, chipset->t1l.max_ns) * WAVE_NS + WAVE_NS;
    wave_time_t limit = rules->strict ? MIN(rules->max_gap, STALL_TIME) : rules->max_gap;
    return MIN(MAX(limit + lane->resolution, allowed + lane->resolution),
               chipset->reset_min_us * WAVE_US);
}

static wave_time_t longest_low(const ws_result_t *lane)
{
    const ws_finding_t *stall = ws_finding(lane, WS_STALL);
    wave_time_t longest = stall ? stall->worst.value : 0;
    for (ws_time_kind_t kind = WS_TIME_T0L; kind <= WS_TIME_T1L; kind++)
        longest = MAX(longest, lane->times[kind].count ? lane->times[kind].max : 0);
    return longest;
}

wave_time_t lane_pause_slack(const report_t *report, const ws_result_t *lane)
{
    return failing_low(ws_checker_rules(report->checker), lane) - longest_low(lane);
}

static wave_time_t failing_value(const assumed_gap_t *gap)
{
    return (gap->assumed + gap->slack + STEP - 1) / STEP * STEP;
}

void report_add_gap(report_t *report, const assumed_gap_t *gap, const char *cure)
{
    report_add_note(report,
                    "This pass rests on an assumed gap of %s between the transfers of a frame on "
                    "%s, which has not been measured on a chip. It would fail with --assume "
                    "%s=%gus, where %gus is assumed. %s",
                    wave_show_time(gap->length).text, gap->bus, gap->assumption,
                    (double)failing_value(gap) / WAVE_US, (double)gap->assumed / WAVE_US, cure);
    json_t *clock = gap->gapless_clock_hz ? json_count(gap->gapless_clock_hz) : json_null();
    report_add_member(report, "assumed_gap",
                      json_pack("{ss so ss so so so}", "bus", gap->bus, "gap_ns",
                                json_ns(gap->length), "assumption", gap->assumption, "assumed_ns",
                                json_ns(gap->assumed), "fails_at_ns", json_ns(failing_value(gap)),
                                "gapless_clock_hz", clock));
}

/* The least slack among the lanes that have a pause as long as the gap, or -1 if none has. A gap
 * that falls between two frames is then left out. */
static wave_time_t least_slack(const report_t *report, wave_time_t gap)
{
    wave_time_t least = -1;
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        wave_time_t slack = lane_pause_slack(report, lane);
        if (longest_low(lane) + lane->resolution >= gap && (least < 0 || slack < least))
            least = slack;
    }
    return least;
}

/* A longer gap may split a frame into two that each pass, so the frames are counted too. */
static bool breaks(const report_t *usual, const headroom_design_t *design, const assumed_gap_t *gap)
{
    headroom_trial_t trial = design->given;
    g_autofree char *setting =
        g_strdup_printf("%s=%" G_GINT64_FORMAT "ns", gap->assumption, failing_value(gap) / WAVE_NS);
    if (!espsim_assume(&trial.assumed, setting, NULL))
        return false;
    g_autoptr(report_t) report = design->run(design->context, &trial, NULL, NULL);
    if (!report || report_verdict(report) != WS_PASS || report->lanes->len != usual->lanes->len)
        return true;
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        if (lane->frames > ((const ws_result_t *)usual->lanes->pdata[i])->frames)
            return true;
    }
    return false;
}

/* Tries each assumption that may set the note's gap, from the most specific. */
static bool find_assumption(const report_t *report, const headroom_design_t *design,
                            const espsim_config_t *chip, assumed_gap_t *gap)
{
    const struct {
        const char *bus_prefix, *name;
        wave_time_t value;
    } assumptions[] = {
        {"parlio", "parlio-restart", chip->assumed.parlio_restart},
        {"rmt", "rmt-restart", chip->assumed.rmt_restart},
        {"spi", "spi-polled", espsim_spi_polled_time(chip)},
        {"", "irq-latency", chip->assumed.irq_latency},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(assumptions); i++) {
        gap->assumption = assumptions[i].name;
        gap->assumed = assumptions[i].value;
        if (g_str_has_prefix(gap->bus, assumptions[i].bus_prefix) && breaks(report, design, gap))
            return true;
    }
    return false;
}

void report_add_noted_gap(report_t *report, const headroom_design_t *design,
                          const espsim_config_t *chip, const espsim_result_t *run)
{
    if (report_verdict(report) != WS_PASS)
        return;
    assumed_gap_t tightest = {0};
    for (size_t i = 0; i < run->note_count; i++) {
        const espsim_note_t *note = &run->notes[i];
        wave_time_t slack = note->kind == ESPSIM_NOTE_GAP ? least_slack(report, note->value) : -1;
        if (slack < 0)
            continue;
        /* A transfer starts on a tick, and no clock that sends LED bits ticks slower than this. */
        assumed_gap_t gap = {note->source, note->value, .slack = slack + WAVE_US};
        if ((!tightest.bus || gap.slack < tightest.slack) &&
            find_assumption(report, design, chip, &gap))
            tightest = gap;
    }
    if (tightest.bus)
        report_add_gap(report, &tightest, "A frame that is sent in one transfer has no gap.");
}
