#include "run_report.h"

#include <string.h>

#include "plan_view.h"
#include "report/chip_note.h"
#include "wave/quantity.h"

#define ANALYSER_SAMPLE_TIME (WAVE_S / 24000000)

static void add_bus_headline(report_t *report, const bus_t *bus, const bus_run_t *run)
{
    const ledsim_plan_t *plan = &run->plan;
    g_autoptr(GString) line = g_string_new(bus->name);
    uint32_t clock_hz = ledsim_clock_hz(&plan->clock);
    g_string_append_printf(line, ": %s", wave_show_rate(clock_hz).text);
    if (!g_str_equal(wave_show_rate(clock_hz).text, wave_show_rate(plan->request_hz).text))
        g_string_append_printf(line, " (%s was asked for)", wave_show_rate(plan->request_hz).text);
    if (plan->clock.cycles % plan->clock.slots) {
        g_string_append_printf(line, ", edges dithered by %s",
                               wave_show_time(WAVE_S / plan->clock.source_hz).text);
    }
    const peripheral_t *peripheral = bus->peripheral;
    if (peripheral->describe) {
        g_autofree char *settings = peripheral->describe(plan, &run->state);
        g_string_append_printf(line, ", %s", settings);
    }
    if (plan->layout.rows > 1) {
        g_string_append_printf(line, ", %s %s a frame", wave_show_count(plan->layout.rows).text,
                               peripheral->rows_are_lines ? "lines" : "transfers");
    }
    g_autofree char *slots = plan_slots_sentence(plan);
    report_add_headline(report, "%s; %s.", line->str, slots);
}

static void add_headlines(report_t *report, const job_t *job, const run_t *run)
{
    for (unsigned i = 0; i < job->board.bus_count; i++)
        add_bus_headline(report, &job->board.buses[i], &run->buses[i]);
    run_totals_t totals = run_totals(job, run);
    const bus_t *bus = &job->board.buses[0];
    const char *other_memory = bus->peripheral->other_memory;
    report_add_headline(report, "%s of %s in the %s's %s%s%s. A frame takes %s: %.1f a second.",
                        job_has_two_buffers(job, bus) ? "Two buffers" : "One buffer",
                        wave_show_bytes(totals.buffer_bytes).text, job->board.chip.chip->title,
                        memory_title(totals.memory), other_memory ? ", and " : "",
                        other_memory ? other_memory : "", wave_show_time(run->frame_time).text,
                        totals.frames_per_s);
}

static bool any_lane_pauses(const report_t *report)
{
    for (guint i = 0; i < report->lanes->len; i++) {
        const ws_result_t *lane = report->lanes->pdata[i];
        if (ws_finding(lane, WS_GAP) || ws_finding(lane, WS_STALL) ||
            ws_finding(lane, WS_FRAME_LENGTH) || ws_finding(lane, WS_T0L) ||
            ws_finding(lane, WS_T1L))
            return true;
    }
    return false;
}

static void add_chip_notes(report_t *report, const job_t *job, const run_t *run)
{
    for (size_t i = 0; i < run->chip.note_count; i++) {
        const espsim_note_t *note = &run->chip.notes[i];
        if (report_add_chip_note(report, note) || note->kind != ESPSIM_NOTE_GAP)
            continue;
        g_autofree char *words = chip_note_words(note);
        if (run_totals(job, run).transfers > 1 && any_lane_pauses(report))
            report_add_note(report, "Limit hit: %s", words);
    }
}

static void add_driver_findings(report_t *report, const job_t *job, const run_t *run)
{
    for (unsigned i = 0; i < job->board.bus_count; i++) {
        const bus_run_t *bus = &run->buses[i];
        if (bus->errors) {
            report_add_finding(report, "driver", true, "On %s the driver gave %u error%s: %s.",
                               job->board.buses[i].name, bus->errors, bus->errors > 1 ? "s" : "",
                               ledsim_status_text(bus->first_error));
        }
    }
    /* A warning in ESP-IDF's log reads "W (time) tag: text". */
    g_auto(GStrv) lines = g_strsplit(run->log, "\n", -1);
    for (char **line = lines; *line; line++) {
        const char *text = strstr(*line, " ledsim: ");
        if (**line == 'W' && text)
            report_add_finding(report, "driver", false, "The driver warns:%s.",
                               strchr(text, ':') + 1);
    }
}

/* A single frame would not show this on the lanes, since the recording ends with a long idle. */
static void add_latch_finding(report_t *report, const job_t *job)
{
    uint32_t latch_us = job->plan_options.latch_us;
    for (unsigned i = 0; latch_us && i < job->lane_count; i++) {
        const ledsim_chipset_t *chipset = job->lanes[i].chipset;
        if (latch_us >= chipset->reset_min_us)
            continue;
        run_finding_t *finding = report_add_finding(
            report, "latch", true,
            "--latch is %u us where %s needs a reset of %u us, so a frame that follows at once is "
            "never shown. Wait longer, or leave --latch out.",
            latch_us, chipset->name, chipset->reset_min_us);
        finding->cause = "short-reset";
        return;
    }
}

static void add_plan_notes(report_t *report, const job_t *job, const run_t *run)
{
    wave_time_t margin = WAVE_S;
    for (unsigned i = 0; i < job->board.bus_count; i++) {
        const ledsim_plan_t *plan = &run->buses[i].plan;
        const bus_t *bus = &job->board.buses[i];
        uint32_t stretch = bus_stretch_slots(bus, plan);
        margin = MIN(margin, plan_margin(plan));
        if (stretch && any_lane_pauses(report)) {
            wave_time_t time = stretch * WAVE_S / ledsim_clock_hz(&plan->clock);
            g_autofree char *note = bus->peripheral->stretch_note(wave_show_time(time).text);
            report_add_note(report, "Limit hit: %s", note);
        }
    }
    if (run->max_buffer_bytes) {
        report_add_note(
            report,
            "The buses fit in memory together only with smaller buffers. Firmware gets them by "
            "setting max_buffer_bytes to %u in each driver's options.",
            run->max_buffer_bytes);
    }
    if (margin >= 0 && margin < ANALYSER_SAMPLE_TIME) {
        report_add_note(report,
                        "The margin is only %s, too little for a 24 MHz analyser to prove on a "
                        "board. 'ledsim plan' shows whether another clock has more.",
                        wave_show_time(margin).text);
    }
}

/* A pass proves nothing if the fault never took effect, so say when that is so. */
static void add_missed_fault_note(report_t *report, const job_t *job, const run_t *run)
{
    const espsim_faults_t *faults = &job->board.chip.faults;
    const peripheral_t *peripheral = job->board.buses[0].peripheral;
    bool uses_dma = peripheral->uses_dma && peripheral->uses_dma(&job->board.port_config);
    const char *no_dma_note = uses_dma ? NULL : peripheral->no_dma_note;
    if (no_dma_note && (faults->stall_length || faults->bus_load_percent > 0))
        report_add_note(report, "%s", no_dma_note);
    else if (faults->stall_length && faults->stall_after >= run->frame_time * job->picture.frames)
        report_add_note(report, "The stall of --bus-stall comes after the last frame. Start it "
                                "sooner, or send more --frames.");
}

/* `auto` never leaves the windows, which may not be what an overclocker expects. */
static void add_overclock_note(report_t *report, const job_t *job)
{
    if (job->plan_options.overclock_permille != 1000 &&
        job->timings[0].mode == LEDSIM_TIMING_AUTO) {
        report_add_note(report, "--timing auto stays inside the datasheet's windows, whatever "
                                "--overclock asks. --timing fastled or a triplet goes past them.");
    }
}

void report_add_run(report_t *report, const job_t *job, const run_t *run)
{
    report_add_member(report, "plan", run_plan_json(job, run));
    add_headlines(report, job, run);
    add_chip_notes(report, job, run);
    add_driver_findings(report, job, run);
    add_latch_finding(report, job);
    add_plan_notes(report, job, run);
    add_missed_fault_note(report, job, run);
    add_overclock_note(report, job);
    const char *caveat = lanes_caveat(job->settings->lanes, job->lane_count);
    if (caveat)
        report_add_note(report, "%s", caveat);
}
