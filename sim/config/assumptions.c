#include "config/assumptions.h"

#include "kernel/state.h"

#include <string.h>

bool espsim_bad_setting(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(
        error, g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, format, arguments));
    va_end(arguments);
    return false;
}

bool espsim_parse_time(const char *name, const char *text, wave_time_t *time, GError **error)
{
    static const struct {
        const char *name;
        wave_time_t time;
    } units[] = {{"ns", WAVE_NS}, {"us", WAVE_US}, {"µs", WAVE_US}, {"ms", WAVE_MS}, {"s", WAVE_S}};
    char *unit = NULL;
    double number = g_ascii_strtod(text, &unit);
    for (size_t i = 0; i < G_N_ELEMENTS(units) && unit > text; i++) {
        double ps = number * (double)units[i].time;
        if (!g_ascii_strcasecmp(unit, units[i].name) && ps >= 0 && ps < (double)WAVE_MAX_TIME) {
            *time = (wave_time_t)(ps + 0.5);
            return true;
        }
    }
    return espsim_bad_setting(error, "%s: \"%s\" is not a time such as 25us or 2s", name, text);
}

static bool parse_count(const char *name, const char *text, uint32_t *count, GError **error)
{
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 0, INT32_MAX, &number, NULL))
        return espsim_bad_setting(error, "%s: \"%s\" is not a whole number", name, text);
    *count = (uint32_t)number;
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
    return espsim_bad_setting(error, "%s: \"%s\" is not low, hold or stale", name, text);
}

static bool read_setting(espsim_assumed_t *assumed, const char *setting, GError **error)
{
    const struct {
        const char *name;
        wave_time_t *time;
        uint32_t *count;
        espsim_fill_t *fill;
    } choices[] = {
        {"irq-latency", .time = &assumed->irq_latency},
        {"parlio-restart", .time = &assumed->parlio_restart},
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
    for (size_t i = 0; i < G_N_ELEMENTS(choices); i++) {
        const char *name = choices[i].name;
        g_string_append_printf(names, "%s%s", i ? ", " : "", name);
        if (g_ascii_strncasecmp(setting, name, strlen(name)) != 0 || setting[strlen(name)] != '=')
            continue;
        const char *value = setting + strlen(name) + 1;
        if (choices[i].time)
            return espsim_parse_time(name, value, choices[i].time, error);
        if (choices[i].count)
            return parse_count(name, value, choices[i].count, error);
        if (choices[i].fill)
            return parse_fill(name, value, choices[i].fill, error);
    }
    return espsim_bad_setting(error, "\"%s\" is not NAME=VALUE with one of: %s", setting,
                              names->str);
}

bool espsim_assume(espsim_assumed_t *assumed, const char *setting, GError **error)
{
    espsim_assumed_t changed = *assumed;
    if (!read_setting(&changed, setting, error))
        return false;
    const char *problem = espsim_assumption_problem(&changed);
    if (problem)
        return espsim_bad_setting(error, "%s: %s", setting, problem);
    *assumed = changed;
    return true;
}
