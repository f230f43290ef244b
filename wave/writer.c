#include "wave/output.h"
#include "wave/sinks.h"

#include "stream/spool.h"

typedef struct {
    wave_sink_t sink;
    char *path;
    const wave_format_t *format;
    wave_output_t *output;
    wave_info_t info;
    wave_spool_t spool;
    void (*on_progress)(double fraction);
} writer_t;

static bool writer_begin(wave_sink_t *sink, const wave_info_t *info, GError **error)
{
    writer_t *writer = (writer_t *)sink;
    writer->info = *info;
    wave_spool_close(&writer->spool);
    return wave_spool_open(&writer->spool, &writer->info, error);
}

static bool writer_write(wave_sink_t *sink, const wave_change_t *changes, size_t count,
                         GError **error)
{
    return wave_spool_write(&((writer_t *)sink)->spool, changes, count, error);
}

static bool writer_end(wave_sink_t *sink, wave_time_t end, GError **error)
{
    writer_t *writer = (writer_t *)sink;
    wave_spool_t *spool = &writer->spool;
    spool->end = MAX(end, spool->time);
    spool->on_progress = writer->on_progress;
    return wave_spool_check(spool, error) &&
           writer->format->write(spool, wave_output_stream(writer->output), writer->path, error) &&
           wave_spool_check(spool, error) && wave_output_commit(writer->output, error);
}

static void writer_free(wave_sink_t *sink)
{
    writer_t *writer = (writer_t *)sink;
    wave_spool_close(&writer->spool);
    wave_output_free(writer->output);
    g_free(writer->path);
    g_free(writer);
}

/* NULL where the path's ending names no format that is written. */
static const wave_format_t *format_for(const char *path)
{
    const wave_format_t *format = wave_format_by_ending(path);
    if (format && format->write)
        return format;
    bool is_stream = wave_is_standard_output(path) || (g_file_test(path, G_FILE_TEST_EXISTS) &&
                                                       !g_file_test(path, G_FILE_TEST_IS_REGULAR));
    return is_stream ? wave_formats[0] : NULL;
}

wave_sink_t *wave_writer_new(const char *path, GError **error)
{
    const wave_format_t *format = format_for(path);
    if (!format) {
        g_autofree char *endings = wave_list_written_endings("");
        g_set_error(error, WAVE_ERROR, WAVE_ERROR_FORMAT,
                    "cannot write %s: its name must end in %s", path, endings);
        return NULL;
    }
    wave_output_t *output = wave_output_open(path, error);
    if (!output)
        return NULL;
    writer_t *writer = g_new(writer_t, 1);
    *writer = (writer_t){.sink = {writer_begin, writer_write, writer_end, writer_free},
                         .path = g_strdup(path),
                         .format = format,
                         .output = output};
    return &writer->sink;
}

void wave_writer_on_progress(wave_sink_t *writer, void (*on_progress)(double fraction))
{
    ((writer_t *)writer)->on_progress = on_progress;
}

void wave_sink_free(wave_sink_t *sink)
{
    if (sink)
        sink->free(sink);
}
