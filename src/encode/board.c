#include "board.h"

#include <string.h>

#include "espsim/parse.h"

const option_group_t chip_options = {
    "Hardware",
    (const option_t[]){
        {"chip", 0, "NAME", "esp32s3, esp32p4, esp32c3, esp32c6, esp32c5 or esp32h2"},
        {"memory", 0, "KIND",
         "Where the buffers go: sram, or quad, octal or hex PSRAM (default: internal RAM if they "
         "fit, else the chip's fastest PSRAM)"},
        {0},
    },
};

const option_group_t wiring_options = {
    "Hardware",
    (const option_t[]){
        {"peripheral", 0, "NAME",
         "i80 (default), rgb, parlio, spi, uart, or rgb+parlio for 32 lanes"},
        {"pins", 0, "LIST", "The lanes' GPIOs, such as 4-7,15 (default: the first free ones)"},
        {"spare-pin", 0, "N", "Where clock, sync and unused lines go"},
        {0},
    },
};

static bool fail_unsimulated(const char *name, GError **error)
{
    return FAIL(error,
                "%s is not simulated; --help lists what is, and 'ledsim verify' checks a capture "
                "from any hardware",
                name);
}

bool option_peripheral(const options_t *options, unsigned *peripheral, GError **error)
{
    const char *name = option_text(options, "peripheral");
    if (name && is_one_of(name, "rmt i2s"))
        return fail_unsimulated(name, error);
    return option_choice(options, "peripheral", peripheral_names, peripheral, error);
}

bool option_chip(const options_t *options, const espsim_chip_t **chip, GError **error)
{
    const char *name = option_text(options, "chip");
    if (!name)
        return true;
    *chip = espsim_chip_find(name);
    if (*chip)
        return true;
    if (ledsim_chipset_find(name))
        return FAIL(error, "--chip names the ESP32; did you mean --chipset %s?", name);
    if (g_regex_match_simple("^esp(32([-_ ]?(s2|c2|c61))?|8266)$", name, G_REGEX_CASELESS, 0))
        return fail_unsimulated(name, error);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (size_t i = 0; espsim_chip_at(i); i++)
        g_ptr_array_add(names, (gpointer)espsim_chip_at(i)->name);
    g_ptr_array_add(names, NULL);
    fail_unknown(error, "chip", name, (const char *const *)names->pdata);
    return false;
}

static bool check_lanes(peripheral_t peripheral, const espsim_chip_t *chip, unsigned lanes,
                        GError **error)
{
    unsigned most = peripheral_max_lanes(peripheral, chip);
    if (lanes <= most)
        return true;
    g_autoptr(GString) others = g_string_new(NULL);
    for (peripheral_t other = 0; other < PERIPHERAL_COUNT; other++) {
        if (peripheral_max_lanes(other, chip) >= lanes) {
            g_string_append_printf(others, "%s%s", others->len ? " or " : "; try --peripheral ",
                                   peripheral_names[other]);
        }
    }
    if (!others->len && lanes <= MAX_JOB_LANES)
        g_string_assign(others, "; --chip esp32p4 --peripheral rgb+parlio has up to 32");
    const char *name = peripheral_names[peripheral];
    if (!most)
        return FAIL(error, "the %s has no %s peripheral%s", chip->title, name, others->str);
    return FAIL(error, "%s on the %s drives at most %u lane%s, not %u%s", name, chip->title, most,
                most == 1 ? "" : "s", lanes, others->str);
}

static bool read_memory(board_t *board, const options_t *options, GError **error)
{
    const char *names[ESPSIM_MEMORY_KINDS + 1] = {NULL};
    for (espsim_memory_t i = 0; i < ESPSIM_MEMORY_KINDS; i++)
        names[i] = espsim_memory_name(i);
    unsigned kind = ESPSIM_MEMORY_KINDS;
    if (option_given(options, "memory") &&
        is_one_of(option_text(options, "memory"), "psram spiram"))
        return FAIL(error, "--memory takes the kind of PSRAM: quad, octal or hex");
    if (!option_choice(options, "memory", names, &kind, error))
        return false;
    if (kind == ESPSIM_MEMORY_KINDS)
        return true;

    const espsim_chip_t *chip = board->chip.chip;
    if (!chip->memory[kind].bytes) {
        return FAIL(error, "the %s takes no %s PSRAM; try --memory %s", chip->title, names[kind],
                    names[espsim_fastest_psram(chip)]);
    }
    board->chip.psram = kind;
    board->memory =
        kind == ESPSIM_MEMORY_SRAM ? LEDSIM_ESP_MEMORY_INTERNAL : LEDSIM_ESP_MEMORY_PSRAM;
    return true;
}

size_t option_pin_count(const options_t *options)
{
    const char *list = option_text(options, "pins");
    g_autoptr(GArray) pins = g_array_new(FALSE, FALSE, sizeof(int));
    return list && espsim_parse_pins(list, pins) ? pins->len : 0;
}

static int index_of(const int *pins, unsigned count, int pin)
{
    for (unsigned i = 0; i < count; i++) {
        if (pins[i] == pin)
            return (int)i;
    }
    return -1;
}

/* A pin that only PSRAM would need shows that there is none, unless --memory says otherwise. */
static bool check_pin(board_t *board, const char *option, int pin, GError **error)
{
    espsim_config_t *chip = &board->chip;
    if (espsim_check_pin(chip->chip, chip->psram, pin).severity == ESPSIM_ERROR &&
        board->memory == LEDSIM_ESP_MEMORY_AUTO)
        chip->psram = ESPSIM_MEMORY_SRAM;
    espsim_pin_check_t check = espsim_check_pin(chip->chip, chip->psram, pin);
    return check.severity != ESPSIM_ERROR || FAIL(error, "--%s: %s", option, check.reason);
}

static bool read_lane_pins(board_t *board, const char *list, unsigned lanes, GError **error)
{
    g_autoptr(GArray) pins = g_array_new(FALSE, FALSE, sizeof(int));
    if (!espsim_parse_pins(list, pins))
        return FAIL(error, "--pins takes GPIO numbers and ranges, such as 4-7,15, not '%s'", list);
    if (pins->len != lanes) {
        return FAIL(error, "--pins lists %u pin%s for %u lane%s; give one for each", pins->len,
                    pins->len == 1 ? "" : "s", lanes, lanes == 1 ? "" : "s");
    }
    for (unsigned i = 0; i < lanes; i++) {
        int pin = board->pins[i] = g_array_index(pins, int, i);
        int earlier = index_of(board->pins, i, pin);
        if (!check_pin(board, "pins", pin, error))
            return false;
        if (earlier >= 0)
            return FAIL(error, "--pins uses GPIO%d twice, for lanes %d and %u", pin, earlier, i);
        if (pin == board->spare_pin)
            return FAIL(error, "GPIO%d is used twice, for lane %u and as --spare-pin", pin, i);
    }
    return true;
}

/* The first of the least doubtful pins that neither the first `lanes` lanes nor the spare use. */
static int choose_pin(const board_t *board, unsigned lanes)
{
    int best = -1;
    espsim_pin_class_t best_class = ESPSIM_PIN_MISSING;
    for (int pin = 0; pin < ESPSIM_MAX_GPIOS; pin++) {
        espsim_pin_class_t class =
            espsim_check_pin(board->chip.chip, board->chip.psram, pin).pin_class;
        if (class < best_class && pin != board->spare_pin &&
            index_of(board->pins, lanes, pin) < 0) {
            best = pin;
            best_class = class;
        }
    }
    return best;
}

static bool read_pins(board_t *board, const options_t *options, unsigned lanes, GError **error)
{
    const char *spare = option_text(options, "spare-pin");
    board->spare_pin = -1;
    if (spare && !espsim_parse_pin(spare, &board->spare_pin))
        return FAIL(error, "--spare-pin takes a GPIO number, not '%s'", spare);
    if (spare && !check_pin(board, "spare-pin", board->spare_pin, error))
        return false;

    const char *list = option_text(options, "pins");
    if (list && !read_lane_pins(board, list, lanes, error))
        return false;
    for (unsigned i = 0; !list && i < lanes; i++)
        board->pins[i] = choose_pin(board, i);
    if (!spare && board->peripheral == PERIPHERAL_I80)
        board->spare_pin = choose_pin(board, lanes);
    return true;
}

bool board_read(board_t *board, const options_t *options, unsigned lanes, GError **error)
{
    unsigned peripheral = PERIPHERAL_I80;
    if (!option_peripheral(options, &peripheral, error))
        return false;
    const espsim_chip_t *chip = peripheral_default_chip(peripheral);
    if (!option_chip(options, &chip, error) || !check_lanes(peripheral, chip, lanes, error))
        return false;
    *board = (board_t){.peripheral = peripheral, .chip = espsim_default_config(chip)};
    board->bus_count = peripheral_share_lanes(peripheral, chip, lanes, board->buses);
    return read_memory(board, options, error) && read_pins(board, options, lanes, error);
}

ledsim_esp_config_t board_port_config(const board_t *board, const bus_t *bus)
{
    ledsim_esp_config_t config = {
        .lanes = bus->lane_count,
        .spare_pin = board->spare_pin < 0 ? 0 : LEDSIM_ESP_OPTIONAL_PIN(board->spare_pin),
        .unit = bus->unit,
        .memory = board->memory,
    };
    memcpy(config.pins, board->pins + bus->first_lane, bus->lane_count * sizeof config.pins[0]);
    return config;
}
