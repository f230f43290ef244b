#include "cli/command.h"
#include "encode/checked_run.h"
#include "wave/sinks.h"

#define DEFAULT_OUTPUT "ledsim.vcd"

static const option_group_t output_options = {
    "Output",
    (const option_t[]){
        {"output", 'o', "FILE",
         "The waveform, .vcd or .sr (default " DEFAULT_OUTPUT "); - prints a VCD"},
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
    g_autoptr(job_t) job = job_new(options, error);
    g_autoptr(wave_sink_t) writer = job && writes ? wave_writer_new(path, error) : NULL;
    if (!job || (writes && !writer))
        return STATUS_ERROR;

    run_t run;
    g_autoptr(report_t) report = run_and_check(job, options, writer, &run, error);
    if (!report)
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
                "ledsim encode --peripheral parlio --lanes 16 --leds 300 --irq-latency 25us\n",
    .groups = (const option_group_t *const[]){JOB_OPTION_GROUPS, &rule_options, &output_options,
                                              &report_options, &html_options, NULL},
    .run = run_encode,
};
