#include "formats/common/annotations.h"

#define EXACT "exact"
#define START_KEY "start_ps"

static const char *const resolution_keys[] = {
    [WAVE_RESOLUTION_EXACT] = "resolution",
    [WAVE_RESOLUTION_STATED] = "resolution_ps",
    [WAVE_RESOLUTION_INFERRED] = "inferred_resolution_ps",
};

char *wave_notes_format(const wave_notes_t *notes, char separator)
{
    GString *text = g_string_new(NULL);
    const char *key = resolution_keys[notes->resolution_source];
    if (notes->has_resolution && notes->resolution_source == WAVE_RESOLUTION_EXACT)
        g_string_append_printf(text, "%s=" EXACT "%c", key, separator);
    else if (notes->has_resolution)
        g_string_append_printf(text, "%s=%" G_GINT64_FORMAT "%c", key, notes->resolution,
                               separator);
    if (notes->start != 0)
        g_string_append_printf(text, START_KEY "=%" G_GINT64_FORMAT "%c", notes->start, separator);
    return g_string_free(text, FALSE);
}

static bool parse_ps(const char *text, wave_time_t min, wave_time_t *time)
{
    return g_ascii_string_to_signed(text, 10, min, WAVE_MAX_TIME, time, NULL);
}

bool wave_notes_parse(wave_notes_t *notes, const char *key, const char *value)
{
    if (g_str_equal(key, START_KEY))
        return parse_ps(value, -WAVE_MAX_TIME, &notes->start);
    for (unsigned source = 0; source < G_N_ELEMENTS(resolution_keys); source++) {
        if (!g_str_equal(key, resolution_keys[source]))
            continue;
        notes->has_resolution = true;
        notes->resolution_source = source;
        notes->resolution = 0;
        return source == WAVE_RESOLUTION_EXACT ? g_str_equal(value, EXACT)
                                               : parse_ps(value, 0, &notes->resolution);
    }
    return true;
}

void wave_notes_apply(const wave_notes_t *notes, wave_info_t *info)
{
    if (!notes->has_resolution)
        return;
    info->resolution = notes->resolution;
    info->resolution_source = notes->resolution_source;
}
