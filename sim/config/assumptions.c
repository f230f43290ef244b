#include "config/assumptions.h"

#include "espsim/parse.h"
#include "wave/quantity.h"

#include <string.h>

#define MAX_LATENCY (10 * WAVE_S)
#define MAX_FIFO_BYTES 65536
#define MHZ UINT64_C(1000000)

bool espsim_bad_value(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(
        error, g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, format, arguments));
    va_end(arguments);
    return false;
}

bool espsim_read_duration(const char *name, const char *text, wave_time_t *time, GError **error)
{
    return espsim_parse_duration(text, time) ||
           espsim_bad_value(error, "%s: \"%s\" is not a time such as 25us or 2s", name, text);
}

static bool parse_count(const char *name, const char *text, uint32_t *count, GError **error)
{
    uint32_t number = 0;
    if (!wave_parse_count(text, &number) || number > INT32_MAX)
        return espsim_bad_value(error, "%s: \"%s\" is not a whole number", name, text);
    *count = number;
    return true;
}

static bool parse_fill(const char *name, const char *text, espsim_fill_t *fill, GError **error)
{
    static const char *const names[] = {"low", "hold", "stale"};
    for (espsim_fill_t each = ESPSIM_FILL_LOW; each <= ESPSIM_FILL_STALE; each++) {
        if (!g_ascii_strcasecmp(text, names[each])) {
            *fill = each;
            return true;
        }
    }
    return espsim_bad_value(error, "%s: \"%s\" is not low, hold or stale", name, text);
}

static bool read_assumption(espsim_assumed_t *assumed, const char *setting, GError **error)
{
    const struct {
        const char *name;
        wave_time_t *time;
        uint32_t *count;
        espsim_fill_t *fill;
    } assumptions[] = {
        {"irq-latency", .time = &assumed->irq_latency},
        {"parlio-restart", .time = &assumed->parlio_restart},
        {"rmt-restart", .time = &assumed->rmt_restart},
        {"spi-polled", .time = &assumed->spi_polled},
        {"spi-bus-lock", .time = &assumed->spi_bus_lock},
        {"esp-idf", .count = &assumed->idf_major},
        {"load-burst", .time = &assumed->load_burst},
        {"rgb-vsync-clocks", .count = (uint32_t *)&assumed->rgb_vsync_clocks},
        {"divider-phase", .count = &assumed->divider_phase},
        {"dma-fifo-bytes", .count = &assumed->dma_fifo_bytes},
        {"usable-bandwidth-percent", .count = &assumed->usable_bandwidth_percent},
        {"reserved-sram-bytes", .count = &assumed->reserved_sram_bytes},
        {"i80-idle", .fill = &assumed->i80_idle},
        {"rgb-blanking", .fill = &assumed->rgb_blanking},
        {"underrun", .fill = &assumed->underrun},
    };
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(assumptions); i++) {
        const char *name = assumptions[i].name;
        g_string_append_printf(names, "%s%s", i ? ", " : "", name);
        if (g_ascii_strncasecmp(setting, name, strlen(name)) != 0 || setting[strlen(name)] != '=')
            continue;
        const char *value = setting + strlen(name) + 1;
        if (assumptions[i].time)
            return espsim_read_duration(name, value, assumptions[i].time, error);
        if (assumptions[i].count)
            return parse_count(name, value, assumptions[i].count, error);
        if (assumptions[i].fill)
            return parse_fill(name, value, assumptions[i].fill, error);
    }
    return espsim_bad_value(error, "\"%s\" is not NAME=VALUE with one of: %s", setting, names->str);
}

static bool within(wave_time_t time, wave_time_t min, wave_time_t max)
{
    return time >= min && time <= max;
}

const char *espsim_assumption_problem(const espsim_assumed_t *assumed)
{
    if (!within(assumed->irq_latency, 0, MAX_LATENCY) ||
        !within(assumed->parlio_restart, 0, MAX_LATENCY))
        return "the interrupt latency and PARLIO restart must be from 0 to 10 s";
    if (!within(assumed->rmt_restart, 0, MAX_LATENCY))
        return "the RMT restart must be from 0 to 10 s";
    if (!within(assumed->spi_polled, 0, MAX_LATENCY) ||
        !within(assumed->spi_bus_lock, 0, MAX_LATENCY))
        return "the times of a polled SPI transaction and its bus lock must be from 0 to 10 s";
    if (assumed->idf_major && !within(assumed->idf_major, 5, 6))
        return "ESP-IDF's version must be 5 or 6";
    if (!within(assumed->load_burst, 10 * WAVE_NS, WAVE_S))
        return "a burst of bus load must last from 10 ns to 1 s";
    if (!within(assumed->usable_bandwidth_percent, 1, 100))
        return "the usable bandwidth must be from 1 to 100%";
    if (assumed->dma_fifo_bytes > MAX_FIFO_BYTES)
        return "DMA must read no more than 65536 bytes ahead";
    if (assumed->i80_idle > ESPSIM_FILL_HOLD || assumed->rgb_blanking > ESPSIM_FILL_HOLD)
        return "an idle bus must be low or hold its last word";
    return NULL;
}

const char *espsim_fault_problem(const espsim_faults_t *faults)
{
    if (!within(faults->stall_length, 0, WAVE_MAX_TIME) ||
        !within(faults->stall_after, 0, WAVE_MAX_TIME))
        return "the bus stall's length and start must be from 0 to 26 days";
    if (!(faults->bus_load_percent >= 0 && faults->bus_load_percent <= 100))
        return "the bus load must be from 0 to 100%";
    if (!(faults->clock_error_percent >= -50 && faults->clock_error_percent <= 50))
        return "the clock error must be from -50 to 50%";
    return NULL;
}

bool espsim_assume(espsim_assumed_t *assumed, const char *setting, GError **error)
{
    espsim_assumed_t changed = *assumed;
    if (!read_assumption(&changed, setting, error))
        return false;
    const char *problem = espsim_assumption_problem(&changed);
    if (problem)
        return espsim_bad_value(error, "%s: %s", setting, problem);
    *assumed = changed;
    return true;
}

bool espsim_has_psram_speed(const espsim_chip_t *chip, uint64_t hz)
{
    for (size_t i = 0; i < ESPSIM_PSRAM_SPEEDS; i++)
        if (hz && hz == chip->psram_choices_mhz[i] * MHZ)
            return true;
    return false;
}

bool espsim_read_psram_speed(const char *text, espsim_config_t *config, GError **error)
{
    const espsim_chip_t *chip = config->chip;
    if (!chip->psram_mhz)
        return espsim_bad_value(error, "--psram-speed: the %s takes no PSRAM", chip->title);
    uint64_t rate = 0;
    /* A bare number is in MHz in sdkconfig, and in Hz in other options. */
    if (wave_parse_rate(text, &rate) && rate <= UINT8_MAX)
        rate *= MHZ;
    if (espsim_has_psram_speed(chip, rate)) {
        config->psram_hz = (uint32_t)rate;
        return true;
    }
    g_autoptr(GString) choices = g_string_new(NULL);
    for (size_t i = 0; i < ESPSIM_PSRAM_SPEEDS && chip->psram_choices_mhz[i]; i++)
        g_string_append_printf(choices, "%s%uMHz", i ? ", " : "", chip->psram_choices_mhz[i]);
    return espsim_bad_value(error, "--psram-speed: \"%s\" is not one of the %s's speeds: %s", text,
                            chip->title, choices->str);
}
