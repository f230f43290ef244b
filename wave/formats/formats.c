/* The list of formats. It is the only existing file that a new format changes. */
#include "formats/formats.h"

extern const wave_format_t wave_vcd_format, wave_fst_format, wave_sr_format, wave_dsl_format,
    wave_sal_format, wave_saleae_format, wave_csv_format;

const wave_format_t *const wave_formats[] = {
    &wave_vcd_format, /* The first is also what a pipe or a device is written in. */
    &wave_fst_format,
    &wave_sr_format,
    &wave_dsl_format,
    &wave_sal_format,
    &wave_saleae_format,
    &wave_csv_format, /* It comes last, since it takes nearly any text. */
    NULL,
};

const wave_format_t *wave_format_by_ending(const char *path)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    for (const wave_format_t *const *format = wave_formats; *format; format++)
        for (const char *const *ending = (*format)->endings; *ending; ending++)
            if (g_str_has_suffix(lower, *ending))
                return *format;
    return NULL;
}

char *wave_list_endings(bool (*is_wanted)(const wave_format_t *format), const char *prefix)
{
    g_autoptr(GPtrArray) endings = g_ptr_array_new();
    for (const wave_format_t *const *format = wave_formats; *format; format++)
        for (const char *const *ending = (*format)->endings; *ending; ending++)
            if (is_wanted(*format))
                g_ptr_array_add(endings, (void *)*ending);

    GString *list = g_string_new(NULL);
    for (guint i = 0; i < endings->len; i++) {
        if (i > 0)
            g_string_append(list, i + 1 < endings->len ? ", " : " or ");
        g_string_append_printf(list, "%s%s", prefix, (const char *)endings->pdata[i]);
    }
    return g_string_free(list, FALSE);
}

static bool is_written(const wave_format_t *format)
{
    return format->write != NULL;
}

char *wave_list_written_endings(const char *prefix)
{
    return wave_list_endings(is_written, prefix);
}
