#include "chip_config.h"

#include "psram_config.h"
#include "simulate/build/compiler.h"
#include "wave/quantity.h"

#include <string.h>

#define TARGET "CONFIG_IDF_TARGET"
#define TICK_RATE "CONFIG_FREERTOS_HZ"
#define MAX_TICK_HZ 1000
#define HZ_PER_MHZ 1000000u

/* The chips with an Xtensa core. The others have RISC-V. */
#define XTENSA_CHIPS "esp32 esp32s2 esp32s3"

static char *target_option(const espsim_chip_t *chip)
{
    g_autofree char *upper = g_ascii_strup(chip->name, -1);
    return g_strconcat(TARGET "_", upper, NULL);
}

const espsim_chip_t *configured_chip(const recipe_t *recipe, GError **error)
{
    const char *target = recipe_option(recipe, TARGET);
    if (target) {
        g_autofree char *name = g_strstrip(g_strdelimit(g_strdup(target), "\"", ' '));
        const espsim_chip_t *chip = espsim_chip_find(name);
        if (!chip)
            g_set_error(error, CALL_ERROR, 0,
                        "the project is set up for %s, which is not simulated; choose a --chip",
                        name);
        return chip;
    }
    for (size_t i = 0; espsim_chip_at(i); i++) {
        g_autofree char *option = target_option(espsim_chip_at(i));
        if (g_strcmp0(option_in_c(recipe_option(recipe, option)), "1") == 0)
            return espsim_chip_at(i);
    }
    return espsim_chip_at(0);
}

static gboolean has_prefix(void *name, void *value G_GNUC_UNUSED, void *prefix)
{
    return g_str_has_prefix(name, prefix);
}

/* ESP-IDF's defaults, for the options of its own that drivers read. */
static const char *const defaults[][2] = {
    {TICK_RATE, "100"},
    {"CONFIG_ESP_CONSOLE_UART_NUM", "0"},
    {"CONFIG_ESP_MAIN_TASK_STACK_SIZE", "3584"},
    {"CONFIG_FREERTOS_MAX_TASK_NAME_LEN", "16"},
    {"CONFIG_LOG_DEFAULT_LEVEL", "3"},
    {"CONFIG_LOG_MAXIMUM_LEVEL", "3"},
};

/* ESP-IDF repeats soc_caps.h as options, which build scripts test. The preprocessor reads it. */
static bool set_capabilities(recipe_t *recipe, GError **error)
{
    g_autofree char *header = g_build_filename(recipe->kit, "idf/soc/soc_caps.h", NULL);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(header, &text, NULL, error))
        return false;
    g_autoptr(GString) query = g_string_new("#include \"soc/soc_caps.h\"\n");
    for (const char *at = text; (at = strstr(at, "#define SOC_")); at++) {
        const char *start = at + strlen("#define ");
        g_autofree char *name = g_strndup(start, strcspn(start, " (\n"));
        if (start[strlen(name)] == ' ')
            g_string_append_printf(query, "#ifdef %s\nCONFIG_%s=%s\n#endif\n", name, name, name);
    }
    g_autofree char *path = cache_put_text(recipe->cache, "caps.c", query->str, error);
    g_autoptr(GPtrArray) command = path ? compiler_command(LANGUAGE_C, error) : NULL;
    if (!command)
        return false;
    g_autofree char *target = target_option(recipe->chip);
    words_add(command, "-E", "-P", "-D", target, path, "-I", NULL);
    words_add_printf(command, "%s/idf", recipe->kit);
    g_autofree char *output = NULL;
    if (!run_tool(command, &output))
        return FAIL(error, "the C compiler '%s' does not work: %s", (char *)command->pdata[0],
                    g_strchomp(output));
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) parts = g_strsplit(*line, "=", 2);
        if (g_str_has_prefix(*line, "CONFIG_SOC_") && parts[1])
            recipe_set_option(recipe, parts[0], g_strstrip(parts[1]));
    }
    return true;
}

static void set_chip_options(recipe_t *recipe)
{
    const espsim_chip_t *chip = recipe->chip;
    g_hash_table_foreach_remove(recipe->config, has_prefix, TARGET);
    g_autofree char *option = target_option(chip);
    g_autofree char *name = g_strdup_printf("\"%s\"", chip->name);
    bool is_xtensa = is_one_of(chip->name, XTENSA_CHIPS);
    recipe_set_option(recipe, option, "y");
    recipe_set_option(recipe, TARGET, name);
    recipe_set_option(recipe, TARGET "_ARCH", is_xtensa ? "\"xtensa\"" : "\"riscv\"");
    recipe_set_option(recipe, is_xtensa ? TARGET "_ARCH_XTENSA" : TARGET "_ARCH_RISCV", "y");

    if (chip->cores == 1)
        recipe_set_option(recipe, "CONFIG_FREERTOS_UNICORE", "y");
    bool is_unicore = recipe_option_is_on(recipe, "CONFIG_FREERTOS_UNICORE");
    recipe_set_option(recipe, "CONFIG_FREERTOS_NUMBER_OF_CORES", is_unicore ? "1" : "2");
    recipe_default_option(recipe, "CONFIG_ESP_IPC_ENABLE", is_unicore ? "n" : "y");
    for (size_t i = 0; i < G_N_ELEMENTS(defaults); i++)
        recipe_default_option(recipe, defaults[i][0], defaults[i][1]);
    /* The cycle counter runs at the chip's fastest, and code that counts cycles must agree. */
    g_autofree char *mhz = g_strdup_printf("%u", chip->cpu_hz / HZ_PER_MHZ);
    recipe_set_option(recipe, "CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ", mhz);
}

static bool check_tick_rate(const recipe_t *recipe, GError **error)
{
    const char *text = recipe_option(recipe, TICK_RATE);
    uint32_t hz = 0;
    return !text || (wave_parse_count(text, &hz) && hz >= 1 && hz <= MAX_TICK_HZ) ||
           FAIL(error, TICK_RATE " takes a number from 1 to %d, not '%s'", MAX_TICK_HZ, text);
}

bool settle_chip(recipe_t *recipe, const chip_choice_t *choice, espsim_config_t *config,
                 GError **error)
{
    if (!recipe->chip && !(recipe->chip = configured_chip(recipe, error)))
        return false;
    config->chip = recipe->chip;
    set_chip_options(recipe);
    return set_capabilities(recipe, error) && settle_psram(recipe, choice, config, error) &&
           check_tick_rate(recipe, error);
}

const char *option_in_c(const char *value)
{
    if (!value || !*value || g_str_equal(value, "n"))
        return NULL;
    return g_str_equal(value, "y") ? "1" : value;
}
