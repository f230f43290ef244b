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
        .names_field =
            unit == word && is_one_of(word, "channel|chan|id|pid|packet|type|symbol|endpoint"),
        .volts = volts_per_unit(unit),
        .bus = wave_bus_of_name(cell),
    };
    bool may_name_radix = in_brackets || unit == word || g_str_equal(word, "radix");
    heading.bus.forms |= may_name_radix ? wave_bus_forms_named(unit) : 0;
    is_bare_unit |= heading.bus.forms && !in_brackets;
    heading.has_time_unit = wave_time_unit(unit, &heading.time_power);
    heading.has_other_unit = in_brackets && !heading.has_time_unit && heading.volts == 0;
    heading.is_only_unit =
        is_bare_unit || (in_brackets ? !*word : unit == word && heading.has_time_unit);
    return heading;
}
