#include "formats/common/capture.h"

#include "stream/timebase.h"

void wave_named_capture_init(wave_named_capture_t *named)
{
    named->capture.notes = g_ptr_array_new_with_free_func(g_free);
    named->channels = g_array_new(FALSE, FALSE, sizeof(wave_channel_t));
    named->texts = g_string_chunk_new(4096);
    named->aliases = g_ptr_array_new_with_free_func(g_free);
    named->name_use = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
}

void wave_named_capture_clear(wave_named_capture_t *named)
{
    g_ptr_array_unref(named->capture.notes);
    g_array_unref(named->channels);
    g_string_chunk_free(named->texts);
    g_ptr_array_unref(named->aliases);
    g_hash_table_unref(named->name_use);
}

/* Text that is not UTF-8 most likely comes from Windows, so it is read as Windows-1252. */
static char *keep_text(wave_named_capture_t *named, const char *text)
{
    if (g_utf8_validate(text, -1, NULL))
        return g_string_chunk_insert(named->texts, text);
    g_autofree char *valid = g_convert(text, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    if (!valid)
        valid = g_utf8_make_valid(text, -1);
    return g_string_chunk_insert(named->texts, valid);
}

static const char *keep_unique(wave_named_capture_t *named, const char *name)
{
    char *first = keep_text(named, name);
    char *unique = first;
    unsigned *repeats = g_hash_table_lookup(named->name_use, first);
    while (repeats && g_hash_table_contains(named->name_use, unique)) {
        g_autofree char *numbered = g_strdup_printf("%s#%u", first, ++*repeats + 1);
        unique = keep_text(named, numbered);
    }
    g_hash_table_insert(named->name_use, unique, g_new0(unsigned, 1));
    return unique;
}

static const char *const *keep_aliases(wave_named_capture_t *named, const char *const *aliases)
{
    if (!aliases || !aliases[0])
        return NULL;
    GPtrArray *kept = g_ptr_array_new();
    for (; *aliases; aliases++)
        g_ptr_array_add(kept, keep_text(named, *aliases));
    g_ptr_array_add(kept, NULL);
    void *list = g_ptr_array_free(kept, FALSE);
    g_ptr_array_add(named->aliases, list);
    return list;
}

bool wave_add_scoped_channel(wave_capture_t *capture, const char *name, const char *full_name,
                             const char *const *aliases, GError **error)
{
    wave_named_capture_t *named = (wave_named_capture_t *)capture;
    if (named->channels->len == WAVE_MAX_CHANNELS)
        return WAVE_FAIL(capture->source, error, WAVE_ERROR_LIMIT,
                         "it has more than the limit of %u channels; save only those you need",
                         WAVE_MAX_CHANNELS);
    char numbered[16];
    g_snprintf(numbered, sizeof numbered, "D%u", named->channels->len);
    wave_channel_t channel = {.name = keep_unique(named, *name ? name : numbered)};
    channel.full_name = full_name ? keep_text(named, full_name) : channel.name;
    channel.aliases = keep_aliases(named, aliases);
    g_array_append_val(named->channels, channel);
    capture->info.channels = &g_array_index(named->channels, wave_channel_t, 0);
    capture->info.channel_count = named->channels->len;
    return true;
}

bool wave_add_channel(wave_capture_t *capture, const char *name, GError **error)
{
    return wave_add_scoped_channel(capture, name, NULL, NULL, error);
}

void wave_set_samplerate(wave_capture_t *capture, uint64_t samplerate_hz)
{
    capture->info.samplerate_hz = samplerate_hz;
    capture->info.resolution = wave_period(samplerate_hz);
    capture->info.resolution_source = WAVE_RESOLUTION_STATED;
}
