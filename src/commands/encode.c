#include "cli/command.h"
#include "encode/checked_run.h"
#include "encode/options/job_options.h"
#include "headroom/headroom_options.h"
#include "report/report_options.h"
#include "wave/format.h"
#include "wave/sinks.h"

#define DEFAULT_OUTPUT "ledsim.vcd"

static char *output_help(void)
{
    g_autofree char *endings = wave_list_written_endings("");
    return g_strdup_printf("The waveform, %s (default " DEFAULT_OUTPUT "); - prints a VCD",
                           endings);
}

static const option_group_t output_options = {
    "Output",
    (const option_t[]){
        {"output", 'o', "FILE", .make_help = output_help},
        {"check-only", 0, NULL, "Write no waveform"},
        {0},
    },
};

static exit_status_t run_encode(const options_t *options, GError **error)
{
    const char *path = option_text(options, "output");
    bool writes = !option_given(options, "check-only");
    if (path && !writes) {
        g_set_error(error, CALL_ERROR, 0, "--check-only would not write %s; give it or -o", path);
        return STATUS_ERROR;
    }
    path = path ? path : DEFAULT_OUTPUT;
    g_auto(job_settings_t) settings = {0};
    job_t job;
    if (!job_settings_read(options, &settings, error) || !job_init(&job, &settings, error))
        return STATUS_ERROR;
    g_autoptr(wave_sink_t) writer = writes ? wave_writer_new(path, error) : NULL;
    if (writes && !writer)
        return STATUS_ERROR;

    run_t run;
    g_autoptr(report_t) report = run_and_check(&job, writer, &run, error);
    if (!report || (option_given(options, "headroom") && !add_job_headroom(report, &job, error)))
        return STATUS_ERROR;
    if (writes)
        report_add_headline(report, "Wrote %s.", g_str_equal(path, "-") ? "standard output" : path);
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
    .groups = (const option_group_t *const[]){JOB_OPTION_GROUPS, &headroom_options, &output_options,
                                              &report_options, &html_options, NULL},
    .run = run_encode,
};
