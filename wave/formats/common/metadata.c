#include "formats/common/metadata.h"

#include "io/bounds.h"
#include "wave/quantity.h"

bool wave_metadata_load(wave_metadata_t *metadata, GError **error)
{
    metadata->keys = g_key_file_new();
    g_autofree char *text = wave_archive_text(metadata->archive, metadata->member, error);
    if (!text)
        return false;
    if (!g_key_file_load_from_data(metadata->keys, text, strlen(text), G_KEY_FILE_NONE, NULL))
        return WAVE_FAIL_MEMBER(metadata->archive, metadata->member, "it is not an INI file",
                                error);
    g_autofree char *cause = g_strdup_printf("it has no [%s] section", metadata->section);
    return g_key_file_has_group(metadata->keys, metadata->section) ||
           WAVE_FAIL_MEMBER(metadata->archive, metadata->member, cause, error);
}

char *wave_metadata_text(const wave_metadata_t *metadata, const char *key)
{
    /* Older writers do not escape, so a name with a backslash is taken as it stands. */
    GError *unescaping = NULL;
    char *text = g_key_file_get_string(metadata->keys, metadata->section, key, &unescaping);
    if (!unescaping)
        return text;
    g_error_free(unescaping);
    g_free(text);
    return g_key_file_get_value(metadata->keys, metadata->section, key, NULL);
}

static bool fail_value(const wave_metadata_t *metadata, const char *key, const char *value,
                       GError **error)
{
    g_autofree char *cause = g_strdup_printf("%s cannot be '%.40s'", key, value);
    return WAVE_FAIL_MEMBER(metadata->archive, metadata->member, cause, error);
}

bool wave_metadata_number(const wave_metadata_t *metadata, const char *key, uint64_t min,
                          uint64_t max, uint64_t *number, GError **error)
{
    g_autofree char *text = wave_metadata_text(metadata, key);
    return !text || g_ascii_string_to_unsigned(g_strstrip(text), 10, min, max, number, NULL) ||
           fail_value(metadata, key, text, error);
}

static int compare_numbers(const void *a, const void *b)
{
    guint64 first = *(const guint64 *)a;
    guint64 second = *(const guint64 *)b;
    return (first > second) - (first < second);
}

GArray *wave_metadata_numbered(const wave_metadata_t *metadata, const char *prefix)
{
    GArray *numbers = g_array_new(FALSE, FALSE, sizeof(guint64));
    g_auto(GStrv) keys = g_key_file_get_keys(metadata->keys, metadata->section, NULL, NULL);
    for (char **key = keys; *key; key++) {
        guint64 number;
        if (g_str_has_prefix(*key, prefix) &&
            g_ascii_string_to_unsigned(*key + strlen(prefix), 10, 0, UINT32_MAX, &number, NULL))
            g_array_append_val(numbers, number);
    }
    g_array_sort(numbers, compare_numbers);
    guint64 *sorted = (guint64 *)(void *)numbers->data;
    guint distinct = 0;
    for (guint i = 0; i < numbers->len; i++)
        if (distinct == 0 || sorted[i] != sorted[distinct - 1])
            sorted[distinct++] = sorted[i];
    return g_array_set_size(numbers, distinct);
}

bool wave_metadata_add_channel(const wave_metadata_t *metadata, const char *prefix, uint64_t number,
                               wave_capture_t *capture, GError **error)
{
    g_autofree char *key = g_strdup_printf("%s%" G_GUINT64_FORMAT, prefix, number);
    g_autofree char *name = wave_metadata_text(metadata, key);
    return wave_add_channel(capture, name ? name : "", error);
}

bool wave_metadata_samplerate(const wave_metadata_t *metadata, uint64_t sample_count,
                              wave_capture_t *capture, GError **error)
{
    g_autofree char *text = wave_metadata_text(metadata, "samplerate");
    bool is_stated = text && !g_str_equal(text, "0") && !g_str_equal(text, "0 Hz");
    uint64_t samplerate_hz = capture->options.samplerate_hz;
    if (is_stated && !wave_parse_samplerate(text, &samplerate_hz))
        return fail_value(metadata, "samplerate", text, error);
    if (samplerate_hz == 0)
        return WAVE_FAIL(capture->source, error, WAVE_ERROR_AMBIGUOUS,
                         "it states no sample rate; give one with --samplerate");
    wave_set_samplerate(capture, samplerate_hz);
    wave_time_t end;
    return wave_sample_time(sample_count, samplerate_hz, &end) ||
           WAVE_FAIL(capture->source, error, WAVE_ERROR_LIMIT, WAVE_TOO_LATE);
}
