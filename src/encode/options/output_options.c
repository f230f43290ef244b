#include "output_options.h"

#include "wave/format.h"
#include "wave/sinks.h"

#define DEFAULT_OUTPUT "ledsim.vcd"

static char *output_help(void)
{
    g_autofree char *endings = wave_list_written_endings("");
    return g_strdup_printf("The waveform, %s (default " DEFAULT_OUTPUT "); - prints a VCD",
                           endings);
}

const option_group_t waveform_output_options = {
    "Output",
    (const option_t[]){
        {"output", 'o', "FILE", .make_help = output_help},
        {"check-only", 0, NULL, "Write no waveform"},
        {0},
    },
};

bool waveform_output_open(const options_t *options, waveform_output_t *output, GError **error)
{
    const char *path = option_text(options, "output");
    *output = (waveform_output_t){0};
    if (option_given(options, "check-only"))
        return !path || FAIL(error, "--check-only would not write %s; give it or -o", path);
    output->path = path ? path : DEFAULT_OUTPUT;
    output->writer = wave_writer_new(output->path, error);
    return output->writer != NULL;
}

void waveform_output_clear(waveform_output_t *output)
{
    g_clear_pointer(&output->writer, wave_sink_free);
}

void report_add_output(report_t *report, const waveform_output_t *output)
{
    if (output->path)
        report_add_headline(report, "Wrote %s.",
                            g_str_equal(output->path, "-") ? "standard output" : output->path);
}
