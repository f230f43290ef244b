#include "cli/command.h"
#include "encode/checked_run.h"
#include "encode/options/job_options.h"
#include "encode/options/output_options.h"
#include "encode/planner/cut_frames.h"
#include "headroom/headroom_options.h"
#include "report/report_options.h"

static exit_status_t run_encode(const options_t *options, GError **error)
{
    g_auto(job_settings_t) settings = {0};
    job_t job;
    if (!job_settings_read(options, &settings, error) || !job_init(&job, &settings, error))
        return STATUS_ERROR;
    g_auto(waveform_output_t) output = {0};
    if (!waveform_output_open(options, &output, error))
        return STATUS_ERROR;

    run_t run;
    g_autoptr(report_t) report = run_and_check(&job, output.writer, &run, error);
    if (!report || (option_given(options, "headroom") && !add_job_headroom(report, &job, error)))
        return STATUS_ERROR;
    report_add_cut_frames(report, &job, &run);
    report_add_output(report, &output);
    return report_emit(report, options, error);
}

const command_t encode_command = {
    .name = "encode",
    .rank = 10,
    .summary = "Run the driver on a simulated ESP32, write the waveform and check it",
    .examples = "ledsim encode --chipset ws2812 --lanes 16\n"
                "ledsim encode --chipset ws2812,ws2816 --lanes 8 --pattern stress -o mixed.sr\n"
                "ledsim encode --peripheral parlio --lanes 16 --leds 300 --irq-latency 25us\n"
                "ledsim encode --peripheral uart --headroom --check-only\n",
    .groups = (const option_group_t *const[]){JOB_OPTION_GROUPS, &headroom_options,
                                              &waveform_output_options, &report_options,
                                              &html_options, NULL},
    .run = run_encode,
};
