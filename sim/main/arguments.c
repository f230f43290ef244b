#include "main/arguments.h"

#include "config/assumptions.h"

#include <string.h>

typedef struct {
    char *chip, *psram, *pins, *time, *irq_latency, *stall;
    char **assumptions;
    double load, clock_error;
    gint64 seed;
} given_t;

static void given_clear(given_t *given)
{
    char *texts[] = {given->chip, given->psram,       given->pins,
                     given->time, given->irq_latency, given->stall};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    g_strfreev(given->assumptions);
}

static bool parse(char **argv, given_t *given, char **output, GError **error)
{
    /* Filenames are taken as bytes, whatever the locale. */
    const GOptionArg text = G_OPTION_ARG_FILENAME;
    const GOptionEntry entries[] = {
        {"output", 'o', 0, text, output, "A .vcd or .sr file (default ledsim.vcd)", "FILE"},
        {"chip", 0, 0, text, &given->chip,
         "esp32s3 (default), esp32p4, esp32c3, esp32c6, esp32c5 or esp32h2", "NAME"},
        {"psram", 0, 0, text, &given->psram,
         "none, quad, octal or hex (default: the chip's fastest)", "KIND"},
        {"pins", 0, 0, text, &given->pins,
         "GPIOs to record, such as 4,8-11 (default: those that send data)", "LIST"},
        {"time", 0, 0, text, &given->time,
         "Stop at the first pause after this much virtual time (default 1s)", "TIME"},
        {"irq-latency", 0, 0, text, &given->irq_latency, "Each interrupt is this late", "TIME"},
        {"bus-stall", 0, 0, text, &given->stall,
         "Starve DMA for so long, so long after the first bit", "TIME@TIME"},
        {"bus-load", 0, 0, G_OPTION_ARG_DOUBLE, &given->load,
         "Others take this share of memory, in bursts", "PERCENT"},
        {"clock-error", 0, 0, G_OPTION_ARG_DOUBLE, &given->clock_error,
         "The source clocks run so much too fast", "PERCENT"},
        {"seed", 0, 0, G_OPTION_ARG_INT64, &given->seed, "For the bursts and esp_random", "N"},
        {"assume", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given->assumptions,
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
    return !words[1] || espsim_bad_setting(error, "\"%s\" is not an option; try --help", words[1]);
}

static bool read_chip(const given_t *given, espsim_config_t *config, GError **error)
{
    *config = espsim_default_config(espsim_chip_find(given->chip ? given->chip : "esp32s3"));
    if (!config->chip)
        return espsim_bad_setting(error, "--chip: \"%s\" is not simulated; try --help",
                                  given->chip);
    if (!given->psram)
        return true;
    for (config->psram = 0; config->psram < ESPSIM_MEMORY_KINDS; config->psram++)
        if (!g_ascii_strcasecmp(given->psram,
                                config->psram ? espsim_memory_name(config->psram) : "none"))
            return true;
    return espsim_bad_setting(error, "--psram: \"%s\" is not none, quad, octal or hex",
                              given->psram);
}

static bool read_stall(const char *text, espsim_faults_t *faults, GError **error)
{
    g_auto(GStrv) times = g_strsplit(text, "@", 2);
    if (g_strv_length(times) != 2)
        return espsim_bad_setting(error, "--bus-stall: \"%s\" is not like 50us@1ms", text);
    return espsim_parse_time("--bus-stall", times[0], &faults->stall_length, error) &&
           espsim_parse_time("--bus-stall", times[1], &faults->stall_after, error);
}

static bool read_conditions(const given_t *given, espsim_config_t *config, GError **error)
{
    config->faults = (espsim_faults_t){.bus_load_percent = given->load,
                                       .clock_error_percent = given->clock_error,
                                       .seed = (uint64_t)given->seed};
    for (char **setting = given->assumptions; setting && *setting; setting++)
        if (!espsim_assume(&config->assumed, *setting, error))
            return false;
    return espsim_parse_time("--time", given->time ? given->time : "1s", &config->time_limit,
                             error) &&
           (!given->irq_latency || espsim_parse_time("--irq-latency", given->irq_latency,
                                                     &config->assumed.irq_latency, error)) &&
           (!given->stall || read_stall(given->stall, &config->faults, error));
}

bool espsim_add_pin(espsim_arguments_t *arguments, int gpio, GError **error)
{
    for (size_t i = 0; i < arguments->pin_count; i++)
        if (arguments->pins[i] == gpio)
            return espsim_bad_setting(error, "--pins: GPIO%d is named twice", gpio);
    if (arguments->pin_count == WAVE_GROUP_CHANNELS)
        return espsim_bad_setting(error,
                                  "at most 32 pins can be recorded; choose them with --pins");
    arguments->pins[arguments->pin_count++] = gpio;
    return true;
}

static bool read_pin_range(const char *text, espsim_arguments_t *arguments, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, "-", 2);
    guint64 first = 0;
    guint64 last = 0;
    if (!ends[0] || !g_ascii_string_to_unsigned(ends[0], 10, 0, 999, &first, NULL) ||
        !g_ascii_string_to_unsigned(ends[ends[1] != NULL], 10, first, 999, &last, NULL))
        return espsim_bad_setting(error, "--pins: \"%s\" is not a GPIO number or a rising range",
                                  text);
    for (guint64 gpio = first; gpio <= last; gpio++)
        if (!espsim_add_pin(arguments, (int)gpio, error))
            return false;
    return true;
}

static bool read_pins(const char *text, espsim_arguments_t *arguments, GError **error)
{
    g_auto(GStrv) ranges = g_strsplit(text ? text : "", ",", 0);
    for (char **range = ranges; *range; range++)
        if (!read_pin_range(*range, arguments, error))
            return false;
    return true;
}

bool espsim_read_arguments(char **argv, espsim_arguments_t *arguments, GError **error)
{
    given_t given = {0};
    *arguments = (espsim_arguments_t){0};
    bool read = parse(argv, &given, &arguments->output, error) &&
                read_chip(&given, &arguments->config, error) &&
                read_conditions(&given, &arguments->config, error) &&
                read_pins(given.pins, arguments, error);
    given_clear(&given);
    if (!arguments->output)
        arguments->output = g_strdup("ledsim.vcd");
    return read;
}
