/* Saleae Logic 2's own captures. Their analog members are not read. */
#include "formats/common/zipped.h"
#include "formats/saleae/sal_track.h"
#include "io/bounds.h"

#include <jansson.h>

/* The name that the user gave a digital channel, or NULL. */
static const char *find_name(json_t *meta, json_int_t number)
{
    json_t *rows = json_object_get(json_object_get(meta, "data"), "rowsSettings");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const char *name;
        const char *type = "Digital";
        json_int_t channel;
        if (json_unpack(json_array_get(rows, i), "{ss s{sI s?s}}", "name", &name, "channel",
                        "deviceChannel", &channel, "type", &type) == 0 &&
            channel == number && g_str_equal(type, "Digital"))
            return name;
    }
    return NULL;
}

static bool add_channels(wave_zipped_t *sal, json_t *meta, wave_capture_t *capture, GError **error)
{
    for (unsigned number = 0; number < WAVE_MAX_TRACKS; number++) {
        g_autofree char *member_name = g_strdup_printf("digital-%u.bin", number);
        wave_member_t member;
        if (!wave_archive_find(sal->archive, member_name, &member))
            continue;
        g_autofree char *numbered = g_strdup_printf("Channel %u", number);
        const char *name = find_name(meta, number);
        if (!sal_add_track(sal->tracks, sal->archive, &member, capture, error) ||
            !wave_add_channel(capture, name && *name ? name : numbered, error))
            return false;
    }
    return capture->info.channel_count > 0 ||
           WAVE_FAIL(capture->source, error, WAVE_ERROR_FORMAT,
                     "it holds no digital channel that can be read; " SAL_EXPORT_ADVICE);
}

static bool sal_open(void *state, wave_capture_t *capture, GError **error)
{
    wave_zipped_t *sal = state;
    sal->tracks = wave_tracks_new();
    g_autofree char *text = wave_archive_text(sal->archive, "meta.json", error);
    if (!text)
        return false;
    json_error_t cause;
    json_t *meta = json_loads(text, 0, &cause);
    if (!meta)
        return WAVE_FAIL_MEMBER(sal->archive, "meta.json", cause.text, error);
    bool ok = add_channels(sal, meta, capture, error);
    json_decref(meta);
    return ok;
}

const wave_format_t wave_sal_format = {
    .name = "sal",
    .endings = (const char *const[]){".sal", NULL},
    .zip_member = "meta.json",
    .state_size = sizeof(wave_zipped_t),
    .open = sal_open,
};
