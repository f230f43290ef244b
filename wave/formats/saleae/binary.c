/* Saleae Logic 2's binary export: a file for each channel. */
#include "formats/common/capture.h"
#include "formats/saleae/binary_track.h"
#include "formats/saleae/fields.h"
#include "io/bounds.h"
#include "stream/builder_state.h"
#include "wave/grid.h"

#include <stdlib.h>

typedef struct {
    wave_tracks_t *tracks;
} binary_t;

static bool binary_sniff(wave_bytes_t head)
{
    return saleae_has_magic(head.data);
}

/* The file holds no name. digital_3.bin is "Channel 3", as in Logic and its CSV. */
static bool add_channel(wave_capture_t *capture, const wave_source_t *source, bool is_analog,
                        GError **error)
{
    g_autofree char *stem = g_path_get_basename(wave_source_name(source));
    stem[strcspn(stem, ".")] = '\0';
    const char *prefix = is_analog ? "analog_" : "digital_";
    if (!g_str_has_prefix(stem, prefix))
        return wave_add_channel(capture, g_str_equal(stem, "standard input") ? "" : stem, error);
    g_autofree char *name =
        g_strconcat(is_analog ? "Analog " : "Channel ", stem + strlen(prefix), NULL);
    return wave_add_scoped_channel(capture, name, NULL, (const char *[]){stem, NULL}, error);
}

typedef struct {
    /* Times are doubles, accurate to a picosecond or two. Some tools round them to whole
     * nanoseconds first, so a second grid allows for that. */
    wave_grid_t *fine, *rounded;
    uint32_t unstated[WAVE_MAX_TRACKS / WAVE_GROUP_CHANNELS]; /* the channels with no rate */
} inference_t;

static void add_edges(const inference_t *inference, const wave_builder_t *builder)
{
    for (const wave_change_t *change = builder->changes; change < builder->changes + builder->count;
         change++) {
        if (change->plane == WAVE_PLANE_UNKNOWN ||
            !(change->toggled & inference->unstated[change->group]))
            continue;
        /* A level that appears out of an unknown one is no edge. */
        if (change > builder->changes && change[-1].plane == WAVE_PLANE_UNKNOWN &&
            change[-1].time == change->time)
            continue;
        wave_time_t error_of_double = (wave_time_t)((uint64_t)llabs(change->time) >> 50);
        wave_grid_add(inference->fine, change->time, 2 + error_of_double);
        wave_grid_add(inference->rounded, change->time, WAVE_NS);
    }
}

static bool infer_resolution(wave_tracks_t *tracks, inference_t *inference, wave_capture_t *capture,
                             GError **error)
{
    g_autoptr(wave_grid_t) fine = inference->fine = wave_grid_new();
    g_autoptr(wave_grid_t) rounded = inference->rounded = wave_grid_new();
    wave_builder_t *builder = wave_builder_new(capture->info.channel_count);
    bool ok = wave_tracks_start(tracks, error);
    for (; ok && !builder->is_finished; builder->count = 0) {
        ok = wave_tracks_read(tracks, builder, error);
        if (builder->count > 0)
            add_edges(inference, builder);
        if (capture->options.on_progress)
            capture->options.on_progress(wave_tracks_progress(tracks));
    }
    wave_builder_free(builder);
    wave_time_t period = wave_grid_period(fine);
    if (period == WAVE_NS)
        period = wave_grid_period(rounded);
    if (period > capture->info.resolution) {
        capture->info.resolution = period;
        capture->info.resolution_source = WAVE_RESOLUTION_INFERRED;
    }
    return ok;
}

static bool binary_open(void *state, wave_capture_t *capture, GError **error)
{
    wave_tracks_t *tracks = ((binary_t *)state)->tracks = wave_tracks_new();
    if (capture->source_count > WAVE_MAX_TRACKS)
        return WAVE_FAIL(capture->source, error, WAVE_ERROR_LIMIT, WAVE_TOO_MANY_TRACKS);
    capture->info.resolution_source = WAVE_RESOLUTION_STATED;
    inference_t inference = {0};
    bool must_infer = false;
    for (size_t i = 0; i < capture->source_count; i++) {
        saleae_export_t export;
        if (!saleae_add_track(tracks, capture->sources[i], capture, &export, error) ||
            !add_channel(capture, capture->sources[i], export.is_analog, error))
            return false;
        capture->info.resolution = MAX(capture->info.resolution, export.period);
        if (export.period == 0) {
            inference.unstated[i / WAVE_GROUP_CHANNELS] |= wave_channel_bit(i);
            must_infer = true;
        }
    }
    return !must_infer || infer_resolution(tracks, &inference, capture, error);
}

static bool binary_start(void *state, GError **error)
{
    return wave_tracks_start(((binary_t *)state)->tracks, error);
}

static bool binary_read(void *state, wave_builder_t *builder, GError **error)
{
    return wave_tracks_read(((binary_t *)state)->tracks, builder, error);
}

static void binary_close(void *state)
{
    wave_tracks_free(((binary_t *)state)->tracks);
}

const wave_format_t wave_saleae_format = {
    .name = "saleae-binary",
    .endings = (const char *const[]){".bin", NULL},
    .takes_several_files = true,
    .sniff = binary_sniff,
    .state_size = sizeof(binary_t),
    .open = binary_open,
    .start = binary_start,
    .read = binary_read,
    .close = binary_close,
};
