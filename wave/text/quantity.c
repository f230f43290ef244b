#include "wave/quantity.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    double size;
} unit_t;

/* Plain decimals only: strtod alone would take "nan", "inf" and hexadecimal too. */
static const char *read_number(const char *text, double *number)
{
    text += strspn(text, " \t");
    char *end = NULL;
    *number = g_ascii_strtod(text, &end);
    if (end == text || (size_t)(end - text) > strspn(text, "+-.0123456789eE") || !isfinite(*number))
        return NULL;
    return end + strspn(end, " \t");
}

static bool read_quantity(const char *text, const unit_t *units, double *value)
{
    const char *rest = read_number(text, value);
    if (!rest)
        return false;
    g_autofree char *name = g_strchomp(g_strdup(rest));
    for (; units->name; units++) {
        if (g_ascii_strcasecmp(name, units->name) == 0) {
            *value *= units->size;
            return true;
        }
    }
    return false;
}

bool wave_parse_count(const char *text, uint32_t *count)
{
    g_autofree char *digits = g_strstrip(g_strdup(text));
    guint64 value = 0;
    if (!g_ascii_string_to_unsigned(digits, 10, 0, UINT32_MAX, &value, NULL))
        return false;
    *count = (uint32_t)value;
    return true;
}

bool wave_parse_number(const char *text, double *number)
{
    const char *rest = read_number(text, number);
    return rest && !*rest;
}

bool wave_parse_time(const char *text, wave_time_t *time)
{
    /* The micro sign and the Greek letter look alike, and keyboards give either. */
    static const unit_t units[] = {{"ps", 1},        {"ns", 1e3}, {"us", 1e6}, {"\u00b5s", 1e6},
                                   {"\u03bcs", 1e6}, {"ms", 1e9}, {"s", 1e12}, {NULL, 0}};
    double ps = 0;
    bool bare_zero = wave_parse_number(text, &ps) && ps == 0;
    if (!bare_zero && (!read_quantity(text, units, &ps) || fabs(ps) > (double)WAVE_MAX_TIME))
        return false;
    *time = llround(ps);
    return true;
}

bool wave_parse_rate(const char *text, uint64_t *rate_hz)
{
    static const unit_t units[] = {{"", 1},       {"Hz", 1},     {"k", 1e3}, {"kHz", 1e3},
                                   {"M", 1e6},    {"MHz", 1e6},  {"G", 1e9}, {"GHz", 1e9},
                                   {"MS/s", 1e6}, {"GS/s", 1e9}, {NULL, 0}};
    double hz = 0;
    if (!read_quantity(text, units, &hz) || hz < 0 || hz > 1e18)
        return false;
    *rate_hz = (uint64_t)llround(hz);
    return true;
}

/* `units` runs from small to large. */
static wave_shown_t show_quantity(double value, const unit_t *units, int decimals)
{
    while (units[1].name && fabs(value) >= units[1].size)
        units++;
    wave_shown_t result;
    size_t length = (size_t)snprintf(result.text, sizeof result.text - 8, "%.*f", decimals,
                                     value / units->size);
    length = MIN(length, sizeof result.text - 9);
    while (result.text[length - 1] == '0')
        length--;
    length -= result.text[length - 1] == '.';
    snprintf(result.text + length, sizeof result.text - length, " %s", units->name);
    return result;
}

wave_shown_t wave_show_time(wave_time_t time)
{
    static const unit_t units[] = {{"ns", 1e3}, {"us", 1e6}, {"ms", 1e9}, {"s", 1e12}, {NULL, 0}};
    /* Datasheets give all of a bit's times in nanoseconds. */
    static const unit_t nanoseconds[] = {{"ns", 1e3}, {NULL, 0}};
    if (ABS(time) < 5 * WAVE_US)
        return show_quantity((double)time, nanoseconds, 2);
    return show_quantity((double)time, units, 3);
}

wave_shown_t wave_show_rate(double rate_hz)
{
    static const unit_t units[] = {{"Hz", 1}, {"kHz", 1e3}, {"MHz", 1e6}, {"GHz", 1e9}, {NULL, 0}};
    return show_quantity(rate_hz, units, 3);
}

wave_shown_t wave_show_bytes(uint64_t bytes)
{
    static const unit_t units[] = {{"bytes", 1}, {"kB", 1e3}, {"MB", 1e6}, {"GB", 1e9}, {NULL, 0}};
    return show_quantity((double)bytes, units, 1);
}

wave_shown_t wave_show_count(uint64_t count)
{
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    wave_shown_t result = {""};
    char *out = result.text;
    for (int i = 0; i < length; i++) {
        if (i && (length - i) % 3 == 0)
            *out++ = ',';
        *out++ = digits[i];
    }
    return result;
}
