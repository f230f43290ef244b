#include "board_options.h"

#include "espsim/parse.h"

/* Real hardware that users may ask for. A name that has a row in a table never gets this far. */
#define UNSIMULATED_PERIPHERALS "i2s"
#define UNSIMULATED_CHIPS "^esp(32[-_ ]?c61|8266)$"

const char *chip_name_at(size_t index)
{
    const espsim_chip_t *chip = espsim_chip_at(index);
    return chip ? chip->name : NULL;
}

static const char *memory_name_at(size_t index)
{
    return index < ESPSIM_MEMORY_KINDS ? espsim_memory_name((espsim_memory_t)index) : NULL;
}

static char *chip_help(void)
{
    g_autofree const char **names = choices_list(chip_name_at);
    return join_with_or(names);
}

static char *peripheral_help(void)
{
    GString *help = g_string_new(NULL);
    g_string_printf(help, "%s (default)", peripheral_name_at(0));
    for (size_t i = 1; peripheral_at(i); i++) {
        const peripheral_t *peripheral = peripheral_at(i);
        g_string_append_printf(help, ", %s%s", peripheral_at(i + 1) ? "" : "or ", peripheral->name);
        if (peripheral->help_note)
            g_string_append_printf(help, " %s", peripheral->help_note);
    }
    g_string_append_printf(help, ". A chip with no %s gets the first that it has.",
                           peripheral_name_at(0));
    return g_string_free(help, FALSE);
}

/* Counts through the own options of every peripheral in turn. */
static const option_t *peripheral_option_at(size_t index)
{
    for (size_t i = 0; peripheral_at(i); i++) {
        for (const option_t *option = peripheral_at(i)->options; option && option->name; option++) {
            if (index-- == 0)
                return option;
        }
    }
    return NULL;
}

const option_group_t chip_options = {
    "Hardware",
    (const option_t[]){
        {"chip", 0, "NAME", .choices = chip_name_at, .make_help = chip_help},
        {"memory", 0, "KIND",
         "Where the buffers go: sram, or quad, octal or hex PSRAM (default: internal RAM if they "
         "fit, else the chip's fastest PSRAM)",
         .choices = memory_name_at},
        {"psram-speed", 0, "RATE",
         "PSRAM's clock, as CONFIG_SPIRAM_SPEED (default 80MHz; on the P4, 200MHz)"},
        {0},
    },
};

const option_group_t wiring_options = {
    "Hardware",
    (const option_t[]){
        {"peripheral", 0, "NAME", .choices = peripheral_name_at, .make_help = peripheral_help},
        {"pins", 0, "LIST", "The lanes' GPIOs, such as 4-7,15 (default: the first free ones)"},
        {"spare-pin", 0, "N", "An unconnected GPIO, which takes the clock, sync and unused lines"},
        {0},
    },
    .more_options = peripheral_option_at,
};

static bool fail_unsimulated(const char *name, GError **error)
{
    return FAIL(error,
                "%s is not simulated; --help lists what is, and 'ledsim verify' checks a capture "
                "from any hardware",
                name);
}

static bool read_peripheral(const options_t *options, board_settings_t *settings, GError **error)
{
    size_t index = 0;
    if (option_choice(options, "peripheral", &index, error)) {
        settings->peripheral = peripheral_at(index);
        return true;
    }
    const char *name = option_text(options, "peripheral");
    if (!is_one_of(name, UNSIMULATED_PERIPHERALS))
        return false;
    g_clear_error(error);
    return fail_unsimulated(name, error);
}

/* The first of a peripheral's own options that was given, or NULL. */
static const char *own_option_given(const options_t *options, const peripheral_t *peripheral)
{
    for (const option_t *option = peripheral->options; option && option->name; option++) {
        if (option_given(options, option->name))
            return option->name;
    }
    return NULL;
}

/* A chip that lacks the default peripheral gets the one whose options were given, or its best. */
static void replace_missing_default(const options_t *options, board_settings_t *settings)
{
    const espsim_chip_t *chip = settings->chip.chip;
    if (option_given(options, "peripheral") || settings->peripheral->max_lanes(chip))
        return;
    for (size_t i = 0; peripheral_at(i); i++) {
        if (own_option_given(options, peripheral_at(i))) {
            settings->peripheral = peripheral_at(i);
            return;
        }
    }
    const peripheral_t *best = best_peripheral(chip, 1);
    settings->peripheral = best ? best : settings->peripheral;
    settings->takes_any_peripheral = true;
}

/* Another peripheral's option would have no effect, so it is refused. */
static bool read_own_options(const options_t *options, board_settings_t *settings, GError **error)
{
    const peripheral_t *chosen = settings->peripheral;
    for (size_t i = 0; peripheral_at(i); i++) {
        const peripheral_t *owner = peripheral_at(i);
        const char *option = owner == chosen ? NULL : own_option_given(options, owner);
        if (option)
            return FAIL(error, "--%s is only for --peripheral %s", option, owner->name);
    }
    return !chosen->read_options || chosen->read_options(options, &settings->port_config, error);
}

const espsim_chip_t *find_chip(const char *name, GError **error)
{
    const espsim_chip_t *chip = espsim_chip_find(name);
    if (chip)
        return chip;
    g_autofree const char **names = choices_list(chip_name_at);
    if (ledsim_chipset_find(name))
        g_set_error(error, CALL_ERROR, 0, "--chip names the ESP32; did you mean --chipset %s?",
                    name);
    else if (g_regex_match_simple(UNSIMULATED_CHIPS, name, G_REGEX_CASELESS, 0))
        fail_unsimulated(name, error);
    else
        fail_unknown(error, "chip", name, names);
    return NULL;
}

static bool read_chip(const options_t *options, board_settings_t *settings, GError **error)
{
    const char *name = option_text(options, "chip");
    const espsim_chip_t *chip = find_chip(name ? name : settings->peripheral->default_chip, error);
    if (chip)
        settings->chip = espsim_default_config(chip);
    return chip != NULL;
}

static bool read_memory(const options_t *options, board_settings_t *settings, GError **error)
{
    settings->has_memory = option_given(options, "memory");
    if (settings->has_memory && is_one_of(option_text(options, "memory"), "psram spiram"))
        return FAIL(error, "--memory takes the kind of PSRAM: quad, octal or hex");
    size_t kind = ESPSIM_MEMORY_SRAM;
    bool known = option_choice(options, "memory", &kind, error);
    settings->memory = (espsim_memory_t)kind;
    return known;
}

static bool read_psram_speed(const options_t *options, espsim_config_t *chip, GError **error)
{
    const char *text = option_text(options, "psram-speed");
    g_autoptr(GError) cause = NULL;
    return !text || espsim_read_psram_speed(text, chip, &cause) ||
           FAIL(error, "%s", cause->message);
}

static bool read_pins(const options_t *options, board_settings_t *settings, GError **error)
{
    const char *spare = option_text(options, "spare-pin");
    settings->spare_pin = NO_PIN;
    if (spare && !espsim_parse_pin(spare, &settings->spare_pin))
        return FAIL(error, "--spare-pin takes a GPIO number, not '%s'", spare);

    const char *list = option_text(options, "pins");
    if (!list)
        return true;
    settings->pins = g_array_new(FALSE, FALSE, sizeof(int));
    return espsim_parse_pins(list, settings->pins) ||
           FAIL(error, "--pins takes GPIO numbers and ranges, such as 4-7,15, not '%s'", list);
}

bool board_settings_read(const options_t *options, board_settings_t *settings, GError **error)
{
    *settings = (board_settings_t){0};
    if (!read_peripheral(options, settings, error) || !read_chip(options, settings, error))
        return false;
    replace_missing_default(options, settings);
    return read_own_options(options, settings, error) && read_memory(options, settings, error) &&
           read_psram_speed(options, &settings->chip, error) && read_pins(options, settings, error);
}
