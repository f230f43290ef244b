#include "simulate_options.h"

#include "encode/options/board_options.h"

#define DEFAULT_TIME WAVE_S
#define MAX_TIME (3600 * WAVE_S)

const option_group_t build_options = {
    "Build",
    (const option_t[]){
        {"include", 'I', "DIR", "Look for headers here too; may be repeated", .repeats = true},
        {"define", 'D', "NAME[=VALUE]",
         "Define a macro, or set an sdkconfig option; may be repeated", .repeats = true},
        {"library", 0, "DIR", "Build with this library or component; may be repeated",
         .repeats = true},
        {0},
    },
};

static const char *psram_name_at(size_t index)
{
    if (index == ESPSIM_MEMORY_SRAM)
        return "none";
    return index < ESPSIM_MEMORY_KINDS ? espsim_memory_name((espsim_memory_t)index) : NULL;
}

static char *chip_help(void)
{
    g_autofree const char **names = choices_list(chip_name_at);
    g_autofree char *list = join_with_or(names);
    return g_strdup_printf("%s (default: the project's, or %s)", list, chip_name_at(0));
}

const option_group_t target_options = {
    "Hardware",
    (const option_t[]){
        {"chip", 0, "NAME", .choices = chip_name_at, .make_help = chip_help},
        {"psram", 0, "KIND",
         "none, quad, octal or hex (default: the project's, or the chip's fastest)",
         .choices = psram_name_at},
        {"psram-speed", 0, "RATE",
         "PSRAM's clock (default: the project's, or 80MHz; on the P4, 200MHz)"},
        {"pins", 0, "LIST",
         "The lanes' GPIOs, such as 4,8-11 (default: those on which a peripheral sends)"},
        {"time", 0, "TIME", "Stop at the first pause after this much virtual time (default 1s)"},
        {0},
    },
};

static GPtrArray *words_from(const char *const *list)
{
    GPtrArray *words = words_new();
    for (; *list; list++)
        words_add(words, *list, NULL);
    return words;
}

static bool check_defines(const GPtrArray *defines, GError **error)
{
    for (guint i = 0; i < defines->len; i++) {
        if (!g_regex_match_simple("^[A-Za-z_]\\w*(\\([\\w, .]*\\))?(=.*)?\\z", defines->pdata[i],
                                  G_REGEX_RAW, 0))
            return FAIL(error, "-D takes NAME or NAME=VALUE, not '%s'", (char *)defines->pdata[i]);
    }
    return true;
}

static bool read_chip_choice(const options_t *options, chip_choice_t *choice, GError **error)
{
    const char *name = option_text(options, "chip");
    if (name && !(choice->chip = find_chip(name, error)))
        return false;
    choice->psram_speed = option_text(options, "psram-speed");
    size_t psram = 0;
    choice->has_psram = option_given(options, "psram");
    bool is_known = option_choice(options, "psram", &psram, error);
    choice->psram = (espsim_memory_t)psram;
    return is_known;
}

bool simulate_settings_read(const options_t *options, const char *const *sources,
                            simulate_settings_t *settings, GError **error)
{
    *settings = (simulate_settings_t){
        .sources = {.paths = {words_from(sources), words_from(option_texts(options, "library"))},
                    .includes = words_from(option_texts(options, "include")),
                    .defines = words_from(option_texts(options, "define"))},
        .config = espsim_default_config(NULL),
    };
    settings->config.time_limit = DEFAULT_TIME;
    if (!*sources)
        return FAIL(error, "name the firmware's source files, or its folder");
    return check_defines(settings->sources.defines, error) &&
           read_chip_choice(options, &settings->sources.chip, error) &&
           espsim_read_pins(option_text(options, "pins"), &settings->pins, error) &&
           option_time(options, "time", 0, MAX_TIME, &settings->config.time_limit, error) &&
           faults_read(options, &settings->config, &settings->probe, error) &&
           (settings->verification = verification_from_options(options, error));
}
