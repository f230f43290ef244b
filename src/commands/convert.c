#include "cli/command.h"
#include "cli/terminal.h"
#include "input/input_options.h"
#include "wave/format.h"
#include "wave/sinks.h"

static char *output_help(void)
{
    g_autofree char *endings = wave_list_written_endings("");
    return g_strdup_printf("The %s to write; - prints a VCD", endings);
}

static const option_group_t output_options = {
    "Output",
    (const option_t[]){
        {"output", 'o', "FILE", .make_help = output_help},
        {0},
    },
};

static void show_writing(double fraction)
{
    progress_show("Writing", fraction);
}

static bool convert(const options_t *options, GError **error)
{
    const char *path = option_text(options, "output");
    if (!path) {
        g_autofree char *choices = wave_list_written_endings("-o FILE");
        return FAIL(error, "name the file to write with %s", choices);
    }
    input_settings_t settings;
    if (!input_settings_read(options, &settings, error))
        return false;
    g_autoptr(wave_sink_t) writer = wave_writer_new(path, error);
    if (!writer)
        return false;
    wave_writer_on_progress(writer, show_writing);
    size_t count;
    const char *const *paths = options_operands(options, &count);
    g_autoptr(input_t) input = input_open_wide(paths, count, &settings, error);
    return input && input_pump(input, writer, error);
}

static exit_status_t run(const options_t *options, GError **error)
{
    return convert(options, error) ? STATUS_PASS : STATUS_ERROR;
}

const command_t convert_command = {
    .name = "convert",
    .rank = 50,
    .summary = "Write any capture as a .vcd or a sigrok .sr",
    .operands = "FILE... -o OUT",
    .examples = "ledsim convert capture.sal -o capture.sr\n"
                "ledsim convert sim.vcd --channels 'port[3]' -o led.vcd\n",
    .groups = (const option_group_t *const[]){&output_options, &input_options, NULL},
    .run = run,
};
