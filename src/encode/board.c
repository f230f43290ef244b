#include "board.h"

#include <string.h>

#include "cli/failure.h"

/* Suggests the chip and peripheral that have the most lanes, if those are enough. */
static void suggest_widest(GString *advice, unsigned lanes)
{
    unsigned most = lanes - 1;
    for (size_t i = 0; espsim_chip_at(i); i++) {
        const espsim_chip_t *chip = espsim_chip_at(i);
        for (size_t k = 0; peripheral_at(k); k++) {
            if (peripheral_at(k)->max_lanes(chip) <= most)
                continue;
            most = peripheral_at(k)->max_lanes(chip);
            g_string_printf(advice, "; --chip %s --peripheral %s has up to %u", chip->name,
                            peripheral_at(k)->name, most);
        }
    }
}

static bool check_lanes(const peripheral_t *peripheral, const espsim_chip_t *chip, unsigned lanes,
                        GError **error)
{
    unsigned most = peripheral->max_lanes(chip);
    if (lanes <= most)
        return true;
    g_autoptr(GString) others = g_string_new(NULL);
    for (size_t i = 0; peripheral_at(i); i++) {
        if (peripheral_at(i)->max_lanes(chip) >= lanes) {
            g_string_append_printf(others, "%s%s", others->len ? " or " : "; try --peripheral ",
                                   peripheral_at(i)->name);
        }
    }
    if (!others->len)
        suggest_widest(others, lanes);
    const char *name = peripheral->name;
    const char *why = peripheral->why_not_simulated ? peripheral->why_not_simulated(chip) : NULL;
    if (why)
        return FAIL(error, "the %s %s%s", chip->title, why, others->str);
    if (!most)
        return FAIL(error, "the %s has no %s peripheral%s", chip->title, name, others->str);
    return FAIL(error, "%s on the %s drives at most %u lane%s, not %u%s", name, chip->title, most,
                most == 1 ? "" : "s", lanes, others->str);
}

static ledsim_esp_memory_t port_memory(espsim_memory_t kind)
{
    return kind == ESPSIM_MEMORY_SRAM ? LEDSIM_ESP_MEMORY_INTERNAL : LEDSIM_ESP_MEMORY_PSRAM;
}

ledsim_esp_config_t board_own_config(const board_settings_t *settings)
{
    ledsim_esp_config_t config = settings->port_config;
    if (settings->has_memory)
        config.memory = port_memory(settings->memory);
    return config;
}

static bool set_memory(board_t *board, espsim_memory_t kind, GError **error)
{
    const espsim_chip_t *chip = board->chip.chip;
    if (!chip->memory[kind].bytes) {
        return FAIL(error, "the %s takes no %s PSRAM; try --memory %s", chip->title,
                    espsim_memory_name(kind), espsim_memory_name(espsim_fastest_psram(chip)));
    }
    board->chip.psram = kind;
    board->memory = port_memory(kind);
    return true;
}

static int index_of(const int *pins, unsigned count, int pin)
{
    for (unsigned i = 0; i < count; i++) {
        if (pins[i] == pin)
            return (int)i;
    }
    return -1;
}

/* A user who names one of the PSRAM's pins must have a board without PSRAM, unless --memory says
 * otherwise. */
static bool check_pin(board_t *board, const char *option, int pin, GError **error)
{
    espsim_config_t *chip = &board->chip;
    if (espsim_check_pin(chip->chip, chip->psram, pin).severity == ESPSIM_ERROR &&
        board->memory == LEDSIM_ESP_MEMORY_AUTO)
        chip->psram = ESPSIM_MEMORY_SRAM;
    espsim_pin_check_t check = espsim_check_pin(chip->chip, chip->psram, pin);
    return check.severity != ESPSIM_ERROR || FAIL(error, "--%s: %s", option, check.reason);
}

static bool set_lane_pins(board_t *board, const GArray *pins, unsigned lanes, GError **error)
{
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

/* Finds the lowest unused pin of the best class. The first `lanes` lanes have their pins already.
 */
static int choose_pin(const board_t *board, unsigned lanes)
{
    int best = NO_PIN;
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

static bool needs_spare_pin(const board_t *board)
{
    for (unsigned i = 0; i < board->bus_count; i++) {
        if (board->buses[i].peripheral->needs_spare_pin)
            return true;
    }
    return false;
}

static bool set_pins(board_t *board, const board_settings_t *settings, unsigned lanes,
                     GError **error)
{
    board->spare_pin = settings->spare_pin;
    if (board->spare_pin != NO_PIN && !check_pin(board, "spare-pin", board->spare_pin, error))
        return false;
    if (settings->pins && !set_lane_pins(board, settings->pins, lanes, error))
        return false;
    for (unsigned i = 0; !settings->pins && i < lanes; i++)
        board->pins[i] = choose_pin(board, i);
    if (board->spare_pin == NO_PIN && needs_spare_pin(board))
        board->spare_pin = choose_pin(board, lanes);
    return true;
}

bool board_init(board_t *board, const board_settings_t *settings, unsigned lanes, GError **error)
{
    const espsim_chip_t *chip = settings->chip.chip;
    const peripheral_t *best = settings->takes_any_peripheral ? best_peripheral(chip, lanes) : NULL;
    const peripheral_t *peripheral = best ? best : settings->peripheral;
    *board = (board_t){
        .peripheral = peripheral, .chip = settings->chip, .port_config = settings->port_config};
    if (!check_lanes(peripheral, chip, lanes, error) ||
        (settings->has_memory && !set_memory(board, settings->memory, error)))
        return false;
    ledsim_esp_config_t config = board_own_config(settings);
    if (peripheral->check && !peripheral->check(chip, lanes, &config, error))
        return false;
    board->bus_count = peripheral_share_lanes(peripheral, chip, lanes, board->buses);
    return set_pins(board, settings, lanes, error);
}

ledsim_esp_config_t board_port_config(const board_t *board, const bus_t *bus)
{
    ledsim_esp_config_t config = board->port_config;
    config.lanes = bus->lane_count;
    config.unit = bus->unit;
    config.memory = board->memory;
    if (board->spare_pin != NO_PIN)
        config.spare_pin = LEDSIM_ESP_OPTIONAL_PIN(board->spare_pin);
    memcpy(config.pins, board->pins + bus->first_lane, bus->lane_count * sizeof config.pins[0]);
    return config;
}
