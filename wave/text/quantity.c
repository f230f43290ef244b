#include "wave/quantity.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define PS_POWER (-12)
#define FS_POWER (-15)
#define MAX_TICK_FS 1e18
#define MAX_TYPED_HZ 1e18

/* Where a text comes from, which decides how its unit may be spelt. */
typedef enum {
    TYPED = 1,  /* an option or a scenario */
    HEADER = 2, /* the header of a VCD, a .sr or a .dsl */
    CELL = 4,   /* a cell of a table, or a value in a chipset file */
    ANYWHERE = TYPED | HEADER | CELL,
} origin_t;

/* A way to write 10^power, in any letter case. Each table ends with a NULL name. */
typedef struct {
    const char *name;
    int power;
    unsigned origins;
} spelling_t;

/* A unit of time is one of these prefixes, and then a word for the second. */
static const spelling_t time_prefixes[] = {
    {"", 0, ANYWHERE},
    {"m", -3, ANYWHERE},
    {"u", -6, ANYWHERE},
    {"n", -9, ANYWHERE},
    {"p", -12, ANYWHERE},
    {"f", -15, HEADER | CELL},
    /* The micro sign and the Greek letter look alike, and keyboards give either. */
    {"\u00b5", -6, TYPED},
    {"\u03bc", -6, TYPED},
    {"milli", -3, CELL},
    {"micro", -6, CELL},
    {"nano", -9, CELL},
    {"pico", -12, CELL},
    {"femto", -15, CELL},
    {0},
};

static const spelling_t second_words[] = {
    {"s", 0, ANYWHERE},   {"sec", 0, CELL},     {"secs", 0, CELL},
    {"second", 0, CELL},  {"seconds", 0, CELL}, {"sek", 0, CELL},
    {"sekunde", 0, CELL}, {"seconde", 0, CELL}, {0},
};

/* No capture is sampled in millihertz, so "m" is mega in either case. */
static const spelling_t rate_units[] = {
    {"", 0, ANYWHERE},
    {"Hz", 0, ANYWHERE},
    {"k", 3, ANYWHERE},
    {"kHz", 3, ANYWHERE},
    {"M", 6, ANYWHERE},
    {"MHz", 6, ANYWHERE},
    {"G", 9, ANYWHERE},
    {"GHz", 9, ANYWHERE},
    {"T", 12, HEADER},
    {"THz", 12, HEADER},
    {"MS/s", 6, TYPED},
    {"GS/s", 9, TYPED},
    {0},
};

/* Looks up the first `size` bytes of the text. */
static bool find_power(const spelling_t *table, const char *text, size_t size, origin_t origin,
                       int *power)
{
    for (; table->name; table++) {
        if ((table->origins & origin) && strlen(table->name) == size &&
            g_ascii_strncasecmp(text, table->name, size) == 0) {
            *power = table->power;
            return true;
        }
    }
    return false;
}

typedef bool unit_reader_t(const char *unit, origin_t origin, int *power);

static bool read_time_unit(const char *unit, origin_t origin, int *power)
{
    size_t size = strlen(unit);
    for (const spelling_t *word = second_words; word->name; word++) {
        size_t word_size = strlen(word->name);
        if ((word->origins & origin) && word_size <= size &&
            g_ascii_strcasecmp(unit + size - word_size, word->name) == 0 &&
            find_power(time_prefixes, unit, size - word_size, origin, power))
            return true;
    }
    return false;
}

static bool read_rate_unit(const char *unit, origin_t origin, int *power)
{
    return find_power(rate_units, unit, strlen(unit), origin, power);
}

/* Returns what follows the number and any spaces, or NULL if the text begins with no number. */
static const char *read_number(const char *text, origin_t origin, double *number)
{
    text += strspn(text, " \t");
    char *end = NULL;
    *number = g_ascii_strtod(text, &end);
    /* strtod takes hexadecimal too, which in a typed value is more likely a slip. */
    bool is_decimal = (size_t)(end - text) <= strspn(text, "+-.0123456789eE");
    if (end == text || !isfinite(*number) || (origin == TYPED && !is_decimal))
        return NULL;
    return end + strspn(end, " \t");
}

/* Reads a number and a unit, and gives the value as a count of 10^wanted_power. */
static bool read_quantity(const char *text, origin_t origin, unit_reader_t *read_unit,
                          int wanted_power, double *value)
{
    const char *rest = read_number(text, origin, value);
    if (!rest)
        return false;
    g_autofree char *unit = g_strchomp(g_strdup(rest));
    int power = 0;
    if (!read_unit(unit, origin, &power))
        return false;
    *value *= pow(10, power - wanted_power);
    return true;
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
    const char *rest = read_number(text, TYPED, number);
    return rest && !*rest;
}

bool wave_parse_time(const char *text, wave_time_t *time)
{
    double ps = 0;
    bool bare_zero = wave_parse_number(text, &ps) && ps == 0;
    if (!bare_zero && (!read_quantity(text, TYPED, read_time_unit, PS_POWER, &ps) ||
                       fabs(ps) > (double)WAVE_MAX_TIME))
        return false;
    *time = llround(ps);
    return true;
}

bool wave_parse_rate(const char *text, uint64_t *rate_hz)
{
    double hz = 0;
    if (!read_quantity(text, TYPED, read_rate_unit, 0, &hz) || hz < 0 || hz > MAX_TYPED_HZ)
        return false;
    *rate_hz = (uint64_t)llround(hz);
    return true;
}

bool wave_parse_samplerate(const char *text, uint64_t *samplerate_hz)
{
    double hz = 0;
    if (!read_quantity(text, HEADER, read_rate_unit, 0, &hz) || hz < 1 || hz > WAVE_MAX_RATE_HZ)
        return false;
    *samplerate_hz = (uint64_t)llround(hz);
    return true;
}

bool wave_parse_timescale(const char *text, uint64_t *tick_fs)
{
    double fs = 0;
    if (!read_quantity(text, HEADER, read_time_unit, FS_POWER, &fs) || fs < 1 || fs > MAX_TICK_FS)
        return false;
    /* A whole number may have come out just under itself. */
    *tick_fs = (uint64_t)(fs + 0.25);
    return true;
}

bool wave_time_unit(const char *word, int *power)
{
    return read_time_unit(word, CELL, power);
}

bool wave_number_ps(const wave_number_t *number, double *ps)
{
    int power = 0;
    if (*number->unit && !wave_time_unit(number->unit, &power))
        return false;
    wave_number_t scaled = *number;
    scaled.exponent += power - PS_POWER;
    *ps = wave_number_value(&scaled);
    return true;
}

double wave_number_hz(const wave_number_t *number)
{
    int power = 0;
    find_power(rate_units, number->unit, 1, CELL, &power);
    wave_number_t scaled = *number;
    scaled.exponent += power;
    return wave_number_value(&scaled);
}

/* A unit for showing values. Each table runs from small to large, and ends with a NULL name. */
typedef struct {
    const char *name;
    double size;
} unit_t;

static const unit_t shown_times[] = {{"ps", 1},   {"ns", 1e3}, {"us", 1e6},
                                     {"ms", 1e9}, {"s", 1e12}, {NULL, 0}};
static const unit_t shown_rates[] = {
    {"Hz", 1}, {"kHz", 1e3}, {"MHz", 1e6}, {"GHz", 1e9}, {NULL, 0}};

/* The largest unit that is no larger than the value, or else the smallest. */
static const unit_t *unit_for(double value, const unit_t *units)
{
    while (units[1].name && fabs(value) >= units[1].size)
        units++;
    return units;
}

char *wave_format_samplerate(uint64_t samplerate_hz)
{
    const unit_t *unit = unit_for((double)samplerate_hz, shown_rates);
    uint64_t scale = (uint64_t)unit->size;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%" PRIu64 "%s", samplerate_hz / scale, samplerate_hz % scale ? "." : "");
    for (uint64_t rest = samplerate_hz % scale; rest != 0; rest = rest * 10 % scale)
        g_string_append_c(text, (char)('0' + rest * 10 / scale));
    g_string_append_printf(text, " %s", unit->name);
    return g_string_free(text, FALSE);
}

char *wave_format_timescale(wave_time_t tick)
{
    const unit_t *unit = unit_for((double)tick, shown_times);
    return g_strdup_printf("%" PRId64 " %s", tick / (wave_time_t)unit->size, unit->name);
}

static wave_shown_t show_quantity(double value, const unit_t *units, int decimals)
{
    const unit_t *unit = unit_for(value, units);
    wave_shown_t result;
    size_t length =
        (size_t)snprintf(result.text, sizeof result.text - 8, "%.*f", decimals, value / unit->size);
    length = MIN(length, sizeof result.text - 9);
    while (result.text[length - 1] == '0')
        length--;
    length -= result.text[length - 1] == '.';
    snprintf(result.text + length, sizeof result.text - length, " %s", unit->name);
    return result;
}

wave_shown_t wave_show_time(wave_time_t time)
{
    /* Datasheets give all of a bit's times in nanoseconds. */
    static const unit_t nanoseconds[] = {{"ns", 1e3}, {NULL, 0}};
    static const unit_t picoseconds[] = {{"ps", 1}, {NULL, 0}};
    if (time && ABS(time) < WAVE_NS / 100)
        return show_quantity((double)time, picoseconds, 0);
    if (ABS(time) < 5 * WAVE_US)
        return show_quantity((double)time, nanoseconds, 2);
    return show_quantity((double)time, shown_times, 3);
}

wave_shown_t wave_show_rate(double rate_hz)
{
    return show_quantity(rate_hz, shown_rates, 3);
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
