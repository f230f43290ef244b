#include "formats/zip.h"

#include "formats/common/zipped.h"
#include "formats/formats.h"

typedef struct {
    wave_archive_t *archive;
    const wave_format_t *format;
    wave_zipped_t *state;
} zip_t;

static bool is_zipped(const wave_format_t *format)
{
    return format->zip_member != NULL;
}

static const wave_format_t *find_format(wave_archive_t *archive)
{
    wave_member_t member;
    for (const wave_format_t *const *format = wave_formats; *format; format++)
        if (is_zipped(*format) && wave_archive_find(archive, (*format)->zip_member, &member))
            return *format;
    return NULL;
}

static bool zip_open(void *state, wave_capture_t *capture, GError **error)
{
    zip_t *zip = state;
    zip->archive = wave_archive_open(capture->source, error);
    if (!zip->archive)
        return false;
    zip->format = find_format(zip->archive);
    wave_member_t member;
    if (!zip->format && wave_archive_find(zip->archive, "waveform.csv", &member))
        return WAVE_FAIL(capture->source, error, WAVE_ERROR_FORMAT,
                         "it is a Vivado .ila archive; unzip it, and give its waveform.csv");
    if (!zip->format) {
        g_autofree char *endings = wave_list_endings(is_zipped, "");
        return WAVE_FAIL(capture->source, error, WAVE_ERROR_FORMAT,
                         "it is a ZIP archive, but not a %s capture; unpack it, or "
                         "save a spreadsheet as CSV",
                         endings);
    }
    capture->info.format = zip->format->name;
    zip->state = g_malloc0(zip->format->state_size);
    zip->state->archive = zip->archive;
    return zip->format->open(zip->state, capture, error);
}

static bool zip_start(void *state, GError **error)
{
    const zip_t *zip = state;
    return zip->state->tracks ? wave_tracks_start(zip->state->tracks, error)
                              : zip->format->start(zip->state, error);
}

static bool zip_read(void *state, wave_builder_t *builder, GError **error)
{
    const zip_t *zip = state;
    return zip->state->tracks ? wave_tracks_read(zip->state->tracks, builder, error)
                              : zip->format->read(zip->state, builder, error);
}

static double zip_progress(const void *state)
{
    const zip_t *zip = state;
    return zip->state->tracks ? wave_tracks_progress(zip->state->tracks)
                              : zip->format->progress(zip->state);
}

static void zip_close(void *state)
{
    zip_t *zip = state;
    if (zip->state)
        wave_tracks_free(zip->state->tracks);
    if (zip->state && zip->format->close)
        zip->format->close(zip->state);
    g_free(zip->state);
    wave_archive_free(zip->archive);
}

const wave_format_t wave_zip_format = {
    .name = "zip",
    .sniff = wave_archive_sniff,
    .state_size = sizeof(zip_t),
    .open = zip_open,
    .start = zip_start,
    .read = zip_read,
    .progress = zip_progress,
    .close = zip_close,
};
