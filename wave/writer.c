#include "wave/output.h"
#include "wave/sinks.h"

#include "formats/common/writers.h"

typedef bool (*write_file_t)(wave_spool_t *spool, FILE *stream, const char *path, GError **error);

static const struct {
    const char *ending;
    write_file_t write_file;
} formats[] = {
    {".vcd", wave_write_vcd},
    {".sr", wave_write_sr},
};

typedef struct {
    wave_sink_t sink;
    char *path;
    write_file_t write_file;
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
           writer->write_file(spool, wave_output_stream(writer->output), writer->path, error) &&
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

static write_file_t format_for(const char *path)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (g_str_has_suffix(lower, formats[i].ending))
            return formats[i].write_file;
    bool is_stream = wave_is_standard_output(path) || (g_file_test(path, G_FILE_TEST_EXISTS) &&
                                                       !g_file_test(path, G_FILE_TEST_IS_REGULAR));
    return is_stream ? wave_write_vcd : NULL;
}

wave_sink_t *wave_writer_new(const char *path, GError **error)
{
    write_file_t write_file = format_for(path);
    if (!write_file) {
        g_set_error(error, WAVE_ERROR, WAVE_ERROR_FORMAT,
                    "cannot write %s: its name must end in .vcd or .sr", path);
        return NULL;
    }
    wave_output_t *output = wave_output_open(path, error);
    if (!output)
        return NULL;
    writer_t *writer = g_new(writer_t, 1);
    *writer = (writer_t){.sink = {writer_begin, writer_write, writer_end, writer_free},
                         .path = g_strdup(path),
                         .write_file = write_file,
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
