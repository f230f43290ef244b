#include "main/arguments.h"

#include "config/assumptions.h"
#include "espsim/parse.h"

#include <string.h>

typedef struct {
    char *chip, *psram, *psram_speed, *pins, *time, *irq_latency, *stall;
    char **assumptions;
    double load, clock_error;
    gint64 seed;
} option_values_t;

static void clear_option_values(option_values_t *values)
{
    char *texts[] = {values->chip,        values->psram, values->pins,       values->time,
                     values->irq_latency, values->stall, values->psram_speed};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    g_strfreev(values->assumptions);
}

/* A run uses the first chip in the table unless it is told otherwise. */
#define DEFAULT_CHIP espsim_chip_at(0)

static const char *psram_name(espsim_memory_t psram)
{
    return psram == ESPSIM_MEMORY_SRAM ? "none" : espsim_memory_name(psram);
}

/* What goes before an item of a list such as "a, b or c". */
static const char *separator(size_t index, bool is_last)
{
    if (index == 0)
        return "";
    return is_last ? " or " : ", ";
}

static char *list_chips(void)
{
    GString *list = g_string_new(NULL);
    for (size_t i = 0; espsim_chip_at(i); i++)
        g_string_append_printf(list, "%s%s%s", separator(i, !espsim_chip_at(i + 1)),
                               espsim_chip_at(i)->name,
                               espsim_chip_at(i) == DEFAULT_CHIP ? " (default)" : "");
    return g_string_free(list, false);
}

static char *list_psram_kinds(void)
{
    GString *list = g_string_new(NULL);
    for (espsim_memory_t kind = 0; kind < ESPSIM_MEMORY_KINDS; kind++)
        g_string_append_printf(list, "%s%s", separator(kind, kind + 1 == ESPSIM_MEMORY_KINDS),
                               psram_name(kind));
    return g_string_free(list, false);
}

static bool parse_options(char **argv, option_values_t *values, char **output, GError **error)
{
    /* Every text is read as a filename, since GLib passes those on unchanged in any locale. */
    const GOptionArg text = G_OPTION_ARG_FILENAME;
    g_autofree char *chips = list_chips();
    g_autofree char *psram_kinds = list_psram_kinds();
    g_autofree char *psram_help =
        g_strconcat(psram_kinds, " (default: the chip's fastest; none on the ESP32)", NULL);
    const GOptionEntry entries[] = {
        {"output", 'o', 0, text, output, "A .vcd or .sr file (default ledsim.vcd)", "FILE"},
        {"chip", 0, 0, text, &values->chip, chips, "NAME"},
        {"psram", 0, 0, text, &values->psram, psram_help, "KIND"},
        {"psram-speed", 0, 0, text, &values->psram_speed,
         "PSRAM's clock, as CONFIG_SPIRAM_SPEED (default 80MHz; on the P4, 200MHz)", "RATE"},
        {"pins", 0, 0, text, &values->pins,
         "GPIOs to record, such as 4,8-11 (default: those that send data)", "LIST"},
        {"time", 0, 0, text, &values->time,
         "Stop at the first pause after this much virtual time (default 1s)", "TIME"},
        {"irq-latency", 0, 0, text, &values->irq_latency, "Each interrupt is this late", "TIME"},
        {"bus-stall", 0, 0, text, &values->stall,
         "Starve DMA for so long, so long after the first bit", "TIME@TIME"},
        {"bus-load", 0, 0, G_OPTION_ARG_DOUBLE, &values->load,
         "Others take this share of memory, in bursts", "PERCENT"},
        {"clock-error", 0, 0, G_OPTION_ARG_DOUBLE, &values->clock_error,
         "The source clocks run so much too fast", "PERCENT"},
        {"seed", 0, 0, G_OPTION_ARG_INT64, &values->seed, "For the bursts and esp_random", "N"},
        {"assume", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &values->assumptions,
         "Change one of the model's assumptions", "NAME=VALUE"},
        {0},
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(
        context,
        "Runs this program's app_main on a simulated chip, and records its pins for ledsim.");
    g_option_context_add_main_entries(context, entries, NULL);
    g_auto(GStrv) words = g_strdupv(argv);
    if (!g_option_context_parse_strv(context, &words, error))
        return false;
    return !words[1] || espsim_bad_value(error, "\"%s\" is not an option; try --help", words[1]);
}

static bool read_chip(const option_values_t *values, espsim_config_t *config, GError **error)
{
    *config = espsim_default_config(values->chip ? espsim_chip_find(values->chip) : DEFAULT_CHIP);
    if (!config->chip)
        return espsim_bad_value(error, "--chip: \"%s\" is not simulated; try --help", values->chip);
    if (values->psram_speed && !espsim_read_psram_speed(values->psram_speed, config, error))
        return false;
    if (!values->psram)
        return true;
    for (config->psram = 0; config->psram < ESPSIM_MEMORY_KINDS; config->psram++)
        if (!g_ascii_strcasecmp(values->psram, psram_name(config->psram)))
            return true;
    g_autofree char *kinds = list_psram_kinds();
    return espsim_bad_value(error, "--psram: \"%s\" is not %s", values->psram, kinds);
}

static bool read_stall(const char *text, espsim_faults_t *faults, GError **error)
{
    return espsim_parse_stall(text, faults) ||
           espsim_bad_value(error, "--bus-stall: \"%s\" is not like 50us@1ms", text);
}

static bool read_time_and_faults(const option_values_t *values, espsim_config_t *config,
                                 GError **error)
{
    config->faults = (espsim_faults_t){.bus_load_percent = values->load,
                                       .clock_error_percent = values->clock_error,
                                       .seed = (uint64_t)values->seed};
    for (char **setting = values->assumptions; setting && *setting; setting++)
        if (!espsim_assume(&config->assumed, *setting, error))
            return false;
    return espsim_read_duration("--time", values->time ? values->time : "1s", &config->time_limit,
                                error) &&
           (!values->irq_latency || espsim_read_duration("--irq-latency", values->irq_latency,
                                                         &config->assumed.irq_latency, error)) &&
           (!values->stall || read_stall(values->stall, &config->faults, error));
}

bool espsim_read_arguments(char **argv, espsim_arguments_t *arguments, GError **error)
{
    option_values_t values = {0};
    *arguments = (espsim_arguments_t){0};
    bool read = parse_options(argv, &values, &arguments->output, error) &&
                read_chip(&values, &arguments->config, error) &&
                read_time_and_faults(&values, &arguments->config, error) &&
                espsim_read_pins(values.pins, &arguments->pins, error);
    clear_option_values(&values);
    if (!arguments->output)
        arguments->output = g_strdup("ledsim.vcd");
    return read;
}
