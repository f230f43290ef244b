#include "json_out.h"

#include "cli/terminal.h"

#include <math.h>

json_t *json_text(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

json_t *json_rounded(double value)
{
    return json_real(round(value * 1000) / 1000);
}

json_t *json_ns(wave_time_t time)
{
    return json_real((double)time / WAVE_NS);
}

json_t *json_count(uint64_t count)
{
    return json_integer((json_int_t)count);
}

void json_print(json_t *value)
{
    progress_clear();
    /* Fifteen digits print 41.667 as such, where the default seventeen show binary's error. */
    json_dumpf(value, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    putchar('\n');
    json_decref(value);
}
