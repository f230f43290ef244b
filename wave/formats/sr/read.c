/* sigrok's session files. */
#include "formats/common/annotations.h"
#include "formats/common/metadata.h"
#include "formats/common/zipped.h"
#include "formats/sr/mixed.h"
#include "formats/sr/write.h"
#include "io/bounds.h"

typedef struct {
    wave_zipped_t base;
    wave_metadata_t metadata;
    sr_layout_t layout;
    sr_logic_t *logic;
} sr_t;

static bool check_version(sr_t *sr, wave_capture_t *capture, GError **error)
{
    g_autofree char *version = wave_archive_text(sr->base.archive, "version", error);
    if (!version)
        return false;
    g_strstrip(version);
    return g_str_equal(version, "1") || g_str_equal(version, "2") ||
           WAVE_FAIL(capture->source, error, WAVE_ERROR_FORMAT,
                     "version '%.20s' of sigrok's format is not known; export it as VCD", version);
}

/* Some files name more probes than a sample has bits, and some name none. */
static bool find_probes(sr_t *sr, GError **error)
{
    GArray *probes = sr->layout.probes = wave_metadata_numbered(&sr->metadata, "probe");
    uint64_t bit_count = 8 * sr->layout.unit_size;
    uint64_t total = 0;
    if (probes->len == 0 &&
        !wave_metadata_number(&sr->metadata, "total probes", 0, UINT32_MAX, &total, error))
        return false;
    for (guint64 probe = 1; probe <= MIN(total, bit_count); probe++)
        g_array_append_val(probes, probe);
    while (probes->len > 0 && g_array_index(probes, guint64, probes->len - 1) > bit_count)
        g_array_set_size(probes, probes->len - 1);
    return probes->len == 0 || g_array_index(probes, guint64, 0) > 0 ||
           WAVE_FAIL_MEMBER(sr->base.archive, "metadata", "probes count from 1, not 0", error);
}

static bool open_logic(sr_t *sr, wave_capture_t *capture, GError **error)
{
    g_autofree char *name = wave_metadata_text(&sr->metadata, "capturefile");
    if (!name)
        return true;
    uint64_t unit_size = 0;
    if (!wave_metadata_number(&sr->metadata, "unitsize", 1, SR_MAX_UNIT_SIZE, &unit_size, error))
        return false;
    if (unit_size == 0)
        return WAVE_FAIL_MEMBER(sr->base.archive, "metadata", "it has no unitsize", error);
    sr->layout.unit_size = (size_t)unit_size;
    bool ok = find_probes(sr, error);
    for (guint i = 0; ok && i < sr->layout.probes->len; i++)
        ok = wave_metadata_add_channel(
            &sr->metadata, "probe", g_array_index(sr->layout.probes, guint64, i), capture, error);
    if (!ok || sr->layout.probes->len == 0)
        return ok;
    sr->layout.members = sr_find_samples(sr->base.archive, name, sr->layout.unit_size,
                                         &sr->layout.sample_count, error);
    return sr->layout.members != NULL;
}

static bool take_annotations(sr_t *sr, wave_capture_t *capture, GError **error)
{
    wave_annotations_t annotations = {0};
    g_auto(GStrv) keys = g_key_file_get_keys(sr->metadata.keys, "ledsim", NULL, NULL);
    for (char **key = keys; key && *key; key++) {
        g_autofree char *value = g_key_file_get_value(sr->metadata.keys, "ledsim", *key, NULL);
        if (!value || !wave_annotations_parse(&annotations, *key, value))
            return WAVE_FAIL_MEMBER(sr->base.archive, "metadata", "its [ledsim] section is damaged",
                                    error);
    }
    wave_annotations_apply(&annotations, &capture->info);
    sr->layout.start = annotations.start;
    sr->layout.samplerate_hz = capture->info.samplerate_hz;
    return sr_ends_in_range(&sr->layout, sr->layout.sample_count) ||
           WAVE_FAIL(capture->source, error, WAVE_ERROR_LIMIT, WAVE_TOO_LATE);
}

static bool open_analog(sr_t *sr, wave_capture_t *capture, GError **error)
{
    g_autoptr(GArray) numbers = wave_metadata_numbered(&sr->metadata, "analog");
    if (numbers->len == 0)
        return true;
    if (numbers->len > WAVE_MAX_TRACKS)
        return WAVE_FAIL(capture->source, error, WAVE_ERROR_LIMIT, WAVE_TOO_MANY_TRACKS);
    wave_zipped_t *base = &sr->base;
    base->tracks = wave_tracks_new();
    if (sr->layout.members)
        sr_add_logic_track(base->tracks, base->archive, &sr->layout);
    bool ok = true;
    for (guint i = 0; ok && i < numbers->len; i++) {
        guint64 number = g_array_index(numbers, guint64, i);
        ok = wave_metadata_add_channel(&sr->metadata, "analog", number, capture, error) &&
             sr_add_analog_track(base->tracks, base->archive, &sr->layout, number, capture, error);
    }
    return ok;
}

static bool sr_open(void *state, wave_capture_t *capture, GError **error)
{
    sr_t *sr = state;
    sr->metadata = (wave_metadata_t){sr->base.archive, "metadata", "device 1", NULL};
    return check_version(sr, capture, error) && wave_metadata_load(&sr->metadata, error) &&
           open_logic(sr, capture, error) &&
           wave_metadata_samplerate(&sr->metadata, sr->layout.sample_count, capture, error) &&
           take_annotations(sr, capture, error) && open_analog(sr, capture, error);
}

static bool sr_start(void *state, GError **error)
{
    (void)error;
    sr_t *sr = state;
    sr_logic_free(sr->logic);
    sr->logic = sr_logic_new(sr->base.archive, &sr->layout);
    return true;
}

static bool sr_read(void *state, wave_builder_t *builder, GError **error)
{
    return sr_logic_read(((sr_t *)state)->logic, builder, error);
}

static double sr_progress(const void *state)
{
    return sr_logic_progress(((const sr_t *)state)->logic);
}

static void sr_close(void *state)
{
    sr_t *sr = state;
    sr_logic_free(sr->logic);
    g_clear_pointer(&sr->layout.members, g_array_unref);
    g_clear_pointer(&sr->layout.probes, g_array_unref);
    g_clear_pointer(&sr->metadata.keys, g_key_file_unref);
}

const wave_format_t wave_sr_format = {
    .name = "sr",
    .endings = (const char *const[]){".sr", NULL},
    .zip_member = "metadata",
    .state_size = sizeof(sr_t),
    .open = sr_open,
    .start = sr_start,
    .read = sr_read,
    .progress = sr_progress,
    .close = sr_close,
    .write = sr_write,
};
