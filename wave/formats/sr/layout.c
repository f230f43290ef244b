#include "formats/sr/layout.h"

#include "wave/format.h"

/* The samples may be in one member or in a numbered series, whichever version the file states. */
GArray *sr_find_samples(wave_archive_t *archive, const char *name, size_t unit_size,
                        uint64_t *count, GError **error)
{
    g_autofree char *prefix = g_strconcat(name, "-", NULL);
    g_autoptr(GArray) members = wave_archive_series(archive, prefix, 1, error);
    if (!members)
        return NULL;
    wave_member_t whole;
    if (wave_archive_find(archive, name, &whole))
        g_array_append_val(g_array_set_size(members, 0), whole);
    uint64_t size = wave_series_size(members);
    *count = size / unit_size;
    if (size > 0 && size % unit_size == 0)
        return g_steal_pointer(&members);
    wave_archive_error(archive, name,
                       size ? "it ends in the middle of a sample" : "it is missing or empty",
                       error);
    return NULL;
}

bool sr_ends_in_range(const sr_layout_t *layout, uint64_t count)
{
    wave_time_t length;
    return wave_sample_time(count, layout->samplerate_hz, &length) &&
           layout->start + length <= WAVE_MAX_TIME;
}
