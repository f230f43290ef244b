#include "formats/csv/cell.h"

#include "wave/quantity.h"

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

/* Reads two digits that are at most `most`. Unless `marks` is NULL, one of its characters must
 * follow. */
static bool take_pair(const char **text, const char *marks, int most, int *value)
{
    const char *at = *text;
    if (!g_ascii_isdigit(at[0]) || !g_ascii_isdigit(at[1]))
        return false;
    if (marks && (!at[2] || !strchr(marks, at[2])))
        return false;
    *value = 10 * (at[0] - '0') + (at[1] - '0');
    *text += marks ? 3 : 2;
    return *value <= most;
}

static bool take_day(const char **text, int64_t *day_number)
{
    int century = 0;
    int year = 0;
    int month = 0;
    int day = 0;
    if (!take_pair(text, NULL, 99, &century) || !take_pair(text, "-", 99, &year) ||
        !take_pair(text, "-", 12, &month) || !take_pair(text, "Tt ", 31, &day) ||
        !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)(100 * century + year)))
        return false;
    GDate date = {0};
    g_date_set_dmy(&date, (GDateDay)day, (GDateMonth)month, (GDateYear)(100 * century + year));
    *day_number = g_date_get_julian(&date);
    return true;
}

static bool read_zone(const char *text, int *minutes_east)
{
    text += *text == ' ';
    if (*text != '+' && *text != '-')
        return !*text || g_ascii_strcasecmp(text, "z") == 0 || strcmp(text, "UTC") == 0;
    int sign = *text++ == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;
    if (!take_pair(&text, NULL, 23, &hours))
        return false;
    text += *text == ':';
    if (*text && !take_pair(&text, NULL, 59, &minutes))
        return false;
    *minutes_east = sign * (60 * hours + minutes);
    return !*text;
}

bool csv_read_timestamp(const char *cell, csv_timestamp_t *timestamp, int *decimals)
{
    int64_t day = 0;
    int hour = 0;
    int minute = 0;
    int second = 0;
    if (!take_day(&cell, &day) || !take_pair(&cell, ":", 23, &hour) ||
        !take_pair(&cell, ":", 59, &minute) || !take_pair(&cell, NULL, 60, &second))
        return false;
    timestamp->fraction = 0;
    *decimals = 0;
    if (*cell == '.' || *cell == ',') {
        for (wave_time_t worth = WAVE_S / 10; g_ascii_isdigit(*++cell); worth /= 10) {
            timestamp->fraction += (*cell - '0') * worth;
            *decimals += worth > 0;
        }
    }
    int minutes_east = 0;
    if (!read_zone(cell, &minutes_east))
        return false;
    timestamp->seconds = ((day * 24 + hour) * 60 + minute - minutes_east) * 60 + second;
    return true;
}

bool csv_could_be_data(const char *cell)
{
    float value = 0;
    wave_number_t number;
    csv_timestamp_t timestamp;
    int power = 0;
    return csv_read_value(cell, 1, &value) == CSV_CELL_VALUE ||
           (wave_number_parse(cell, &number) && wave_time_unit(number.unit, &power)) ||
           csv_read_timestamp(cell, &timestamp, &power);
}

/* Cuts "time [us]", "time(us)", "time_us" or "time in us" after its first word. Gives the unit. */
static const char *split_heading(char *text, bool *in_brackets)
{
    char *unit = strpbrk(text, "([");
    *in_brackets = unit != NULL;
    if (unit) {
        *unit++ = '\0';
        unit[strcspn(unit, ")]")] = '\0';
        g_strstrip(unit);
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
    bool is_bare_unit =
        volts_per_unit(word) != 0 || is_one_of(word, "logic|trigger|value|sequence|samples|-");
    bool in_brackets = false;
    const char *unit = split_heading(word, &in_brackets);
    csv_heading_t heading = {
        .names_time = is_one_of(word, time_words),
        .names_index = is_one_of(word, "sample|samples|sequence|index|point"),
        .volts = volts_per_unit(unit),
    };
    heading.has_time_unit = wave_time_unit(unit, &heading.time_power);
    heading.has_other_unit = in_brackets && !heading.has_time_unit && heading.volts == 0;
    heading.is_only_unit =
        is_bare_unit || (in_brackets ? !*word : unit == word && heading.has_time_unit);
    return heading;
}
