#include "formats/csv/cell.h"

#include <math.h>
#include <string.h>

/* Instruments that speak SCPI write 9.9e37 for a sample past their range. */
#define OVER_RANGE_VOLTS 1e30

static bool is_one_of(const char *word, const char *words)
{
    size_t size = strlen(word);
    for (const char *at = strstr(words, word); size && at; at = strstr(at + 1, word)) {
        if ((at == words || at[-1] == '|') && (!at[size] || at[size] == '|'))
            return true;
    }
    return false;
}

static double volts_per_unit(const char *unit)
{
    if (is_one_of(unit, "v|volt|volts|v dc"))
        return 1;
    return is_one_of(unit, "mv|millivolt|millivolts|mv dc") ? 1e-3 : 0;
}

static csv_cell_t read_word(const char *cell, float *value)
{
    static const struct {
        const char *words;
        float value;
    } meanings[] = {
        {"l|low|false", 0},
        {"h|high|true", 1},
        {"x|z|nan|-nan", NAN},
        {"∞|+∞|inf|+inf|infinity", INFINITY},
        {"-∞|-inf|-infinity", -INFINITY},
    };
    if (strnlen(cell, 32) == 32)
        return CSV_CELL_WORDS;
    g_autofree char *word = wave_text_fold(cell);
    for (size_t i = 0; i < G_N_ELEMENTS(meanings); i++) {
        *value = meanings[i].value;
        if (is_one_of(word, meanings[i].words))
            return CSV_CELL_VALUE;
    }
    return CSV_CELL_WORDS;
}

csv_cell_t csv_read_value(const char *cell, double scale, float *value)
{
    if (!*cell)
        return CSV_CELL_EMPTY;
    if (g_ascii_isdigit(*cell) && !cell[1]) {
        *value = (float)((*cell - '0') * scale);
        return CSV_CELL_VALUE;
    }
    wave_number_t number;
    if (!wave_number_parse(cell, &number))
        return read_word(cell, value);
    if (*number.unit)
        scale = volts_per_unit(number.unit);
    double volts = wave_number_value(&number) * scale;
    *value = (float)(fabs(volts) < OVER_RANGE_VOLTS ? volts : copysign(INFINITY, volts));
    return scale != 0 ? CSV_CELL_VALUE : CSV_CELL_WORDS;
}

bool csv_could_be_data(const char *cell)
{
    float value = 0;
    wave_number_t number;
    wave_timestamp_t timestamp;
    int power = 0;
    return csv_read_value(cell, 1, &value) == CSV_CELL_VALUE ||
           (wave_number_parse(cell, &number) && wave_time_unit(number.unit, &power)) ||
           wave_parse_timestamp(cell, &timestamp, &power);
}

/* The ways to write a bus's value, likeliest first. Most tools print every digit of the width, so
 * "10" in eight bits is taken as hexadecimal unless another cell, such as "7", rules that out. */
static const struct {
    const char *names;
    unsigned radix;
    unsigned digit_bits; /* 0 where leading zeros may be left off */
} bus_forms[] = {
    {"bin|binary", 2, 1}, {"hex", 16, 4},       {"dec|signed|unsigned", 10, 0},
    {"hex", 16, 0},       {"bin|binary", 2, 0}, {"octal", 8, 0},
};
#define ALL_FORMS ((1u << G_N_ELEMENTS(bus_forms)) - 1)
#define UNSTATED_WIDTH 64u

/* Long multiplication on an array of bits. False if the number does not fit. */
static bool read_bits(const char *digits, unsigned radix, uint8_t *bits, unsigned width)
{
    uint32_t words[CSV_MAX_CHANNELS / 32 + 1] = {0};
    bool is_negative = radix == 10 && digits[0] == '-' && digits[1];
    for (digits += is_negative; *digits; digits++) {
        uint64_t carry = (unsigned)g_ascii_xdigit_value(*digits);
        if (carry >= radix)
            return false;
        for (unsigned i = 0; i <= width / 32; i++, carry >>= 32)
            words[i] = (uint32_t)(carry += (uint64_t)words[i] * radix);
        if (carry || words[width / 32] >> width % 32)
            return false;
    }
    /* Two's complement inverts each bit above the lowest one that is set. */
    for (unsigned i = 0, inverts = 0; i < width; i++) {
        bits[i] = (uint8_t)((words[i / 32] >> i % 32 & 1) ^ inverts);
        inverts |= is_negative & bits[i];
    }
    return true;
}

unsigned csv_read_bus(const char *cell, const csv_bus_t *bus, uint8_t *bits, unsigned *count)
{
    size_t prefix = g_ascii_strncasecmp(cell, "0x", 2) == 0 && cell[2] ? 2 : cell[0] == 'h';
    const char *digits = cell + prefix;
    size_t size = strlen(digits);
    *count = 0;
    if (strpbrk(digits, "xXzZ"))
        return strspn(digits, "0123456789abcdefABCDEFxXzZ") == size ? bus->forms : 0;
    unsigned width = bus->width ? bus->width : UNSTATED_WIDTH;
    unsigned fitting = 0;
    uint8_t unused[CSV_MAX_CHANNELS];
    for (unsigned i = 0; size && i < G_N_ELEMENTS(bus_forms); i++) {
        unsigned digit_bits = bus_forms[i].digit_bits;
        if (bus->forms >> i & 1 && (!prefix || bus_forms[i].radix == 16) &&
            (!digit_bits || size == (width + digit_bits - 1) / digit_bits) &&
            read_bits(digits, bus_forms[i].radix, fitting ? unused : bits, width))
            fitting |= 1u << i;
    }
    *count = fitting ? width : 0;
    return fitting;
}

/* Reads a range of bits at the end of a name. */
static csv_bus_t read_range(const char *name)
{
    const char *open = strrchr(name, '[');
    char *end = NULL;
    if (!open || !g_ascii_isdigit(open[1]))
        return (csv_bus_t){0};
    int first = (int)MIN(g_ascii_strtoull(open + 1, &end, 10), 1u << 20);
    const char *second = end + (g_str_has_prefix(end, "..") ? 2 : *end == ':');
    int last = (int)MIN(g_ascii_strtoull(second, &end, 10), 1u << 20);
    if (!g_ascii_isdigit(*second) || !g_str_equal(end, "]"))
        return (csv_bus_t){0};
    return (csv_bus_t){ALL_FORMS, (unsigned)ABS(first - last) + 1, last, first < last};
}

/* Cuts "time [us]", "time(us)", "time_us" or "time in us" after its first word. Gives the unit. */
static const char *split_heading(char *text, bool *in_brackets)
{
    char *unit = strpbrk(text, "([");
    *in_brackets = unit != NULL;
    if (unit) {
        *unit++ = '\0';
        unit[strcspn(unit, ")]")] = '\0';
        unit = g_strstrip(g_str_has_prefix(unit, "unit:") ? unit + strlen("unit:") : unit);
    } else {
        unit = text + strlen(text);
        while (unit > text && !strchr(" _/", unit[-1]))
            unit--;
    }
    text[strcspn(text, " _/:")] = '\0';
    return unit;
}

csv_heading_t csv_read_heading(const char *cell)
{
    static const char time_words[] = "time|timestamp|times|t|x-axis|zeit|temps|tiempo|tempo|tijd|"
                                     "tid|czas|čas|aika|время|时间|時間|시간";
    g_autofree char *word = wave_text_fold(cell);
    bool is_bare_unit = volts_per_unit(word) != 0 ||
                        is_one_of(word, "logic|trigger|value|sequence|samples|ascii|-");
    bool in_brackets = false;
    const char *unit = split_heading(word, &in_brackets);
    csv_heading_t heading = {
        .names_time = is_one_of(word, time_words),
        .names_index = is_one_of(word, "sample|samples|sequence|index|point"),
        .volts = volts_per_unit(unit),
        .bus = read_range(cell),
    };
    bool may_name_radix = in_brackets || unit == word || g_str_equal(word, "radix");
    for (unsigned i = 0; may_name_radix && i < G_N_ELEMENTS(bus_forms); i++)
        heading.bus.forms |= (unsigned)is_one_of(unit, bus_forms[i].names) << i;
    is_bare_unit |= heading.bus.forms && !in_brackets;
    heading.has_time_unit = wave_time_unit(unit, &heading.time_power);
    heading.has_other_unit = in_brackets && !heading.has_time_unit && heading.volts == 0;
    heading.is_only_unit =
        is_bare_unit || (in_brackets ? !*word : unit == word && heading.has_time_unit);
    return heading;
}
