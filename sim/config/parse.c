#include "espsim/parse.h"

#include "wave/quantity.h"

#include <string.h>

/* No chip comes near this, and it bounds the length of a range. */
#define MAX_PIN_NUMBER 999

bool espsim_parse_duration(const char *text, wave_time_t *duration)
{
    wave_time_t time = 0;
    if (!wave_parse_time(text, &time) || time < 0)
        return false;
    *duration = time;
    return true;
}

bool espsim_parse_pin(const char *text, int *gpio)
{
    static const char prefix[] = "gpio";
    text += strspn(text, " ");
    if (g_ascii_strncasecmp(text, prefix, strlen(prefix)) == 0)
        text += strlen(prefix);
    uint32_t number = 0;
    if (!wave_parse_count(text, &number) || number > MAX_PIN_NUMBER)
        return false;
    *gpio = (int)number;
    return true;
}

static bool parse_pin_range(const char *text, GArray *gpios)
{
    g_auto(GStrv) ends = g_strsplit(text, "-", 2);
    int first = 0;
    int last = 0;
    if (!ends[0] || !espsim_parse_pin(ends[0], &first) ||
        !espsim_parse_pin(ends[1] ? ends[1] : ends[0], &last))
        return false;
    int step = first <= last ? 1 : -1;
    for (int gpio = first; gpio != last + step; gpio += step)
        g_array_append_val(gpios, gpio);
    return true;
}

bool espsim_parse_pins(const char *text, GArray *gpios)
{
    g_auto(GStrv) ranges = g_strsplit(text, ",", -1);
    for (char **range = ranges; *range; range++)
        if (!parse_pin_range(*range, gpios))
            return false;
    return true;
}

bool espsim_parse_stall(const char *text, espsim_faults_t *faults)
{
    g_auto(GStrv) times = g_strsplit(text, "@", 2);
    if (g_strv_length(times) != 2 || !espsim_parse_duration(times[0], &faults->stall_length))
        return false;
    faults->stall_after = 0;
    faults->stall_at_start = g_ascii_strcasecmp(times[1], "start") == 0;
    return faults->stall_at_start || espsim_parse_duration(times[1], &faults->stall_after);
}
