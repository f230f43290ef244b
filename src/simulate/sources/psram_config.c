#include "psram_config.h"

#include "cli/failure.h"
#include "espsim/parse.h"

#include <string.h>

#define SPEED "CONFIG_SPIRAM_SPEED"
#define HZ_PER_MHZ 1000000u

/* The speed for a project that turns PSRAM on and names none. The P4 lacks this speed, and keeps
 * its usual one. */
#define IDF_DEFAULT_SPEED "40MHz"

static const char *const psram_modes[ESPSIM_MEMORY_KINDS] = {
    [ESPSIM_MEMORY_QUAD] = "CONFIG_SPIRAM_MODE_QUAD",
    [ESPSIM_MEMORY_OCTAL] = "CONFIG_SPIRAM_MODE_OCT",
    [ESPSIM_MEMORY_HEX] = "CONFIG_SPIRAM_MODE_HEX",
};

/* Files with no project get the chip's usual. A project that turns PSRAM on gets the mode that it
 * names, or ESP-IDF's default, which is the slowest. */
static espsim_memory_t project_psram(const recipe_t *recipe)
{
    const char *enabled = recipe_option(recipe, "CONFIG_SPIRAM");
    if (!enabled)
        return espsim_default_config(recipe->chip).psram;
    espsim_memory_t psram = ESPSIM_MEMORY_SRAM;
    for (espsim_memory_t kind = ESPSIM_MEMORY_QUAD; kind < ESPSIM_MEMORY_KINDS; kind++) {
        if (option_in_c(enabled) && recipe->chip->memory[kind].bytes &&
            (!psram || recipe_option_is_on(recipe, psram_modes[kind])))
            psram = kind;
    }
    return psram;
}

/* The speed that the options ask for, in MHz. Of several, the one that was set last counts. */
static char *project_speed(const recipe_t *recipe)
{
    for (guint i = recipe->option_order->len; i-- > 0;) {
        const char *name = recipe->option_order->pdata[i];
        const char *value = option_in_c(recipe_option(recipe, name));
        if (value && g_str_equal(name, SPEED))
            return g_strdup(value);
        if (value && g_regex_match_simple("^" SPEED "_\\d+M$", name, 0, 0))
            return g_strndup(name + strlen(SPEED "_"), strlen(name) - strlen(SPEED "_M"));
    }
    return NULL;
}

/* As ESP-IDF does, this passes over a project's speed that the chip lacks. */
static bool choose_speed(const recipe_t *recipe, const char *chosen, espsim_config_t *config,
                         GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (chosen)
        return espsim_read_psram_speed(chosen, config, &cause) || FAIL(error, "%s", cause->message);
    g_autofree char *speed = project_speed(recipe);
    if (!(speed && espsim_read_psram_speed(speed, config, NULL)) &&
        recipe_option_is_on(recipe, "CONFIG_SPIRAM"))
        espsim_read_psram_speed(IDF_DEFAULT_SPEED, config, NULL);
    return true;
}

static void set_speed_options(recipe_t *recipe, const espsim_config_t *config)
{
    const espsim_chip_t *chip = config->chip;
    unsigned mhz = config->psram_hz ? config->psram_hz / HZ_PER_MHZ : chip->psram_mhz;
    for (size_t i = 0; i < ESPSIM_PSRAM_SPEEDS && chip->psram_choices_mhz[i]; i++) {
        g_autofree char *name = g_strdup_printf(SPEED "_%uM", chip->psram_choices_mhz[i]);
        recipe_set_option(recipe, name,
                          config->psram && chip->psram_choices_mhz[i] == mhz ? "y" : "n");
    }
    g_autofree char *number = g_strdup_printf("%u", mhz);
    recipe_set_option(recipe, SPEED, config->psram ? number : "n");
}

bool settle_psram(recipe_t *recipe, const chip_choice_t *choice, espsim_config_t *config,
                  GError **error)
{
    config->psram = choice->has_psram ? choice->psram : project_psram(recipe);
    if (!recipe->chip->memory[config->psram].bytes)
        return FAIL(error, "the %s takes no %s PSRAM", recipe->chip->title,
                    espsim_memory_name(config->psram));
    if (!choose_speed(recipe, choice->psram_speed, config, error))
        return false;
    set_speed_options(recipe, config);
    recipe_set_option(recipe, "CONFIG_SPIRAM", config->psram ? "y" : "n");
    for (espsim_memory_t kind = ESPSIM_MEMORY_QUAD; kind < ESPSIM_MEMORY_KINDS; kind++)
        recipe_set_option(recipe, psram_modes[kind], kind == config->psram ? "y" : "n");
    return true;
}
