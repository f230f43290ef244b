#include "formats/common/capture.h"
#include "formats/detect.h"
#include "stream/builder_state.h"
#include "stream/read_ahead.h"

#include <glib/gstdio.h>

/* A capture with fewer changes than this is read too quickly for a thread to help. */
#define CHANGES_BEFORE_THREAD 20000u

struct wave_reader {
    wave_named_capture_t named;
    GPtrArray *sources;
    const wave_format_t *format;
    void *state;
    wave_builder_t *builder;
    bool has_read; /* until then, the builder holds the first batch */
    uint64_t changes_read;
    double progress;
    wave_read_ahead_t *ahead; /* while it exists, its thread owns the builder and the state */
};

static void free_source(void *source)
{
    wave_source_free(source);
}

static bool add_source(wave_reader_t *reader, const char *path, GError **error)
{
    wave_source_t *source = wave_source_open(path, error);
    if (!source)
        return false;
    g_ptr_array_add(reader->sources, source);
    const wave_format_t *format =
        wave_find_format(source, reader->named.capture.options.other_format, error);
    if (!format)
        return false;
    if (reader->named.capture.source_count > 1 &&
        (!format->takes_several_files || (reader->format && format != reader->format)))
        return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                         "only the channels of a Saleae binary export can be read together; "
                         "give this file alone");
    reader->format = format;
    return true;
}

static bool open_format(wave_reader_t *reader, GError **error)
{
    wave_capture_t *capture = &reader->named.capture;
    capture->sources = (wave_source_t *const *)reader->sources->pdata;
    capture->source = capture->sources[0];
    capture->info.format = reader->format->name;
    if (reader->format->convert_to_vcd) {
        if (!reader->format->convert_to_vcd(capture->source, error))
            return false;
        reader->format = wave_format_by_ending(".vcd");
    }
    reader->state = g_malloc0(MAX(reader->format->state_size, 1));
    if (!reader->format->open(reader->state, capture, error))
        return false;
    g_ptr_array_add(capture->notes, NULL);
    return capture->info.channel_count > 0 ||
           WAVE_FAIL(capture->source, error, WAVE_ERROR_DAMAGED,
                     "it holds no logic channel; save it again with the LED line enabled");
}

/* Reads until the starting levels are known. */
static bool start(wave_reader_t *reader, GError **error)
{
    g_clear_pointer(&reader->ahead, wave_read_ahead_free);
    reader->changes_read = 0;
    reader->progress = 0;
    wave_builder_free(reader->builder);
    reader->builder = wave_builder_new(reader->named.channels->len);
    reader->has_read = false;
    bool ok = reader->format->start(reader->state, error);
    while (ok && !reader->builder->has_left_start)
        ok = reader->format->read(reader->state, reader->builder, error);
    return ok;
}

static void record_starting_levels(wave_reader_t *reader)
{
    reader->named.capture.info.start = reader->builder->start;
    for (size_t i = 0; i < reader->named.channels->len; i++) {
        wave_channel_t *channel = &g_array_index(reader->named.channels, wave_channel_t, i);
        wave_planes_t planes = reader->builder->groups[i / WAVE_GROUP_CHANNELS].at_start;
        channel->starts_high = planes.level & wave_channel_bit(i);
        channel->starts_unknown = planes.unknown & wave_channel_bit(i);
    }
}

wave_reader_t *wave_open(const char *const *paths, size_t path_count,
                         const wave_read_options_t *options, GError **error)
{
    g_return_val_if_fail(path_count > 0, NULL);
    wave_reader_t *reader = g_new0(wave_reader_t, 1);
    wave_named_capture_init(&reader->named);
    reader->sources = g_ptr_array_new_with_free_func(free_source);
    reader->named.capture.source_count = path_count;
    if (options)
        reader->named.capture.options = *options;
    bool ok = true;
    for (size_t i = 0; ok && i < path_count; i++)
        ok = add_source(reader, paths[i], error);
    if (!ok || !open_format(reader, error) || !start(reader, error)) {
        wave_close(reader);
        return NULL;
    }
    record_starting_levels(reader);
    return reader;
}

bool wave_may_be_one_channel(const char *path)
{
    GStatBuf status;
    if (g_str_equal(path, "-") ||
        (g_stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)))
        return true;
    wave_source_t *source = wave_source_open(path, NULL);
    if (!source)
        return false;
    const wave_format_t *format = wave_find_format(source, NULL, NULL);
    wave_source_free(source);
    return format && format->takes_several_files;
}

const wave_info_t *wave_info(const wave_reader_t *reader)
{
    return &reader->named.capture.info;
}

const char *const *wave_notes(const wave_reader_t *reader)
{
    return (const char *const *)reader->named.capture.notes->pdata;
}

static bool produce(void *context, double *progress, GError **error)
{
    wave_reader_t *reader = context;
    if (!reader->format->read(reader->state, reader->builder, error))
        return false;
    *progress = reader->format->progress ? reader->format->progress(reader->state)
                                         : wave_source_progress(reader->named.capture.source);
    return true;
}

/* The caller's own format may not be safe on another thread, so it is never read ahead. */
static bool should_read_ahead(const wave_reader_t *reader)
{
    return reader->changes_read >= CHANGES_BEFORE_THREAD && !reader->builder->is_finished &&
           reader->format != reader->named.capture.options.other_format;
}

bool wave_read(wave_reader_t *reader, const wave_change_t **changes, size_t *count, GError **error)
{
    wave_builder_t *builder = reader->builder;
    if (!reader->ahead && should_read_ahead(reader))
        reader->ahead = wave_read_ahead_new(builder, produce, reader);
    if (reader->ahead)
        return wave_read_ahead_next(reader->ahead, changes, count, &reader->progress, error);
    if (reader->has_read)
        builder->count = 0;
    reader->has_read = true;
    while (builder->count == 0 && !builder->is_finished)
        if (!produce(reader, &reader->progress, error))
            return false;
    *changes = builder->changes;
    *count = builder->count;
    reader->changes_read += *count;
    return true;
}

wave_time_t wave_end_time(const wave_reader_t *reader)
{
    return reader->builder->time;
}

double wave_progress(const wave_reader_t *reader)
{
    return reader->progress;
}

bool wave_rewind(wave_reader_t *reader, GError **error)
{
    return !reader->has_read || start(reader, error);
}

void wave_close(wave_reader_t *reader)
{
    if (!reader)
        return;
    wave_read_ahead_free(reader->ahead);
    if (reader->state && reader->format->close)
        reader->format->close(reader->state);
    g_free(reader->state);
    wave_builder_free(reader->builder);
    g_ptr_array_unref(reader->sources);
    wave_named_capture_clear(&reader->named);
    g_free(reader);
}
