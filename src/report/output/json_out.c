#include "json_out.h"

#include "cli/terminal.h"

#include <math.h>

json_t *json_text(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

json_t *json_text_or_null(const char *text)
{
    return text ? json_text(text) : json_null();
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
    /* Fifteen digits print 41.667 as such, where the default seventeen show binary's error. */
    char *dump = json_dumps(value, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    g_autoptr(GString) text = g_string_new(dump);
    free(dump);
    json_decref(value);
    /* Jansson leaves DEL and the controls above it. Their escapes for a terminal are valid JSON,
     * except for DEL's. */
    g_string_replace(text, "\x7f", "\\u007f", 0);
    print_styled(stdout, STYLE_PLAIN, "%s\n", text->str);
}
