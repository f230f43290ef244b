/* Dates and times in ISO 8601. */
#include "wave/quantity.h"

#include <string.h>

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

bool wave_parse_timestamp(const char *cell, wave_timestamp_t *timestamp, int *decimals)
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
