#include "formats/common/annotations.h"

#define EXACT "exact"
#define START_KEY "start_ps"

static const char *const resolution_keys[] = {
    [WAVE_RESOLUTION_EXACT] = "resolution",
    [WAVE_RESOLUTION_STATED] = "resolution_ps",
    [WAVE_RESOLUTION_INFERRED] = "inferred_resolution_ps",
};

char *wave_annotations_format(const wave_annotations_t *annotations, char separator)
{
    GString *text = g_string_new(NULL);
    const char *key = resolution_keys[annotations->resolution_source];
    if (annotations->has_resolution && annotations->resolution_source == WAVE_RESOLUTION_EXACT)
        g_string_append_printf(text, "%s=" EXACT "%c", key, separator);
    else if (annotations->has_resolution)
        g_string_append_printf(text, "%s=%" G_GINT64_FORMAT "%c", key, annotations->resolution,
                               separator);
    if (annotations->start != 0)
        g_string_append_printf(text, START_KEY "=%" G_GINT64_FORMAT "%c", annotations->start,
                               separator);
    return g_string_free(text, FALSE);
}

static bool parse_ps(const char *text, wave_time_t min, wave_time_t *time)
{
    return g_ascii_string_to_signed(text, 10, min, WAVE_MAX_TIME, time, NULL);
}

bool wave_annotations_parse(wave_annotations_t *annotations, const char *key, const char *value)
{
    if (g_str_equal(key, START_KEY))
        return parse_ps(value, -WAVE_MAX_TIME, &annotations->start);
    for (unsigned source = 0; source < G_N_ELEMENTS(resolution_keys); source++) {
        if (!g_str_equal(key, resolution_keys[source]))
            continue;
        annotations->has_resolution = true;
        annotations->resolution_source = source;
        annotations->resolution = 0;
        return source == WAVE_RESOLUTION_EXACT ? g_str_equal(value, EXACT)
                                               : parse_ps(value, 0, &annotations->resolution);
    }
    return true;
}

void wave_annotations_apply(const wave_annotations_t *annotations, wave_info_t *info)
{
    if (!annotations->has_resolution)
        return;
    info->resolution = annotations->resolution;
    info->resolution_source = annotations->resolution_source;
}
