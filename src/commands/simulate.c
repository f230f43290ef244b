#include "cli/command.h"
#include "encode/options/output_options.h"
#include "headroom/headroom_options.h"
#include "simulate/simulate_options.h"

static exit_status_t run(const options_t *options, GError **error)
{
    g_auto(simulate_settings_t) settings = {0};
    g_auto(waveform_output_t) output = {0};
    if (!simulate_settings_read(options, options_operands(options, NULL), &settings, error) ||
        !waveform_output_open(options, &output, error))
        return STATUS_ERROR;
    g_autoptr(simulation_t) simulation = simulation_new(&settings, error);
    if (!simulation)
        return STATUS_ERROR;
    g_autoptr(report_t) report = simulation_check(simulation, output.writer, error);
    if (!report ||
        (option_given(options, "headroom") && !add_simulation_headroom(report, simulation, error)))
        return STATUS_ERROR;
    add_simulation_gap(report, simulation);
    if (simulation->pins.count)
        report_add_output(report, &output);
    return report_emit(report, options, error);
}

const command_t simulate_command = {
    .name = "simulate",
    .rank = 5,
    .summary = "Build your own firmware, run it on a simulated ESP32, and check its waveform",
    .operands = "SOURCE...",
    .examples = "ledsim simulate main.c --chip esp32c3 --leds 60\n"
                "ledsim simulate Blink/ --library ~/Arduino/libraries\n"
                "ledsim simulate my-project/ --library ../led_strip --irq-latency 60us\n",
    .groups = (const option_group_t *const[]){SIMULATE_OPTION_GROUPS, &headroom_options,
                                              &waveform_output_options, &report_options,
                                              &html_options, NULL},
    .run = run,
};
