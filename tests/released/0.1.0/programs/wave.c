/* Reads the release's waveforms, and copies them through each filter and writer. */
#include "counter.h"
#include "expect.h"
#include "wave/reader.h"
#include "wave/sinks.h"

#include <string.h>

static void check_progress(double fraction)
{
    EXPECT(fraction >= 0 && fraction <= 1);
}

static void pour(wave_reader_t *reader, wave_sink_t *sink)
{
    const wave_change_t *changes = NULL;
    size_t count = 0;
    EXPECT(sink->begin(sink, wave_info(reader), NULL));
    do {
        EXPECT(wave_read(reader, &changes, &count, NULL));
        EXPECT(!count || sink->write(sink, changes, count, NULL));
    } while (count);
    check_progress(wave_progress(reader));
    EXPECT(sink->end(sink, wave_end_time(reader), NULL));
}

static counter_t count_file(const char *path, wave_read_options_t options)
{
    counter_t counter = new_counter();
    wave_reader_t *reader = wave_open(&path, 1, &options, NULL);
    EXPECT(reader);
    pour(reader, &counter.sink);
    wave_close(reader);
    return counter;
}

static void copy_to(const char *path)
{
    wave_read_options_t options = {.on_progress = check_progress};
    g_autoptr(wave_reader_t) reader = wave_open((const char *[]){"rgb.vcd"}, 1, &options, NULL);
    const wave_info_t *info = wave_info(reader);
    EXPECT(!strcmp(info->format, "vcd") && info->resolution_source == WAVE_RESOLUTION_EXACT);
    EXPECT(!strcmp(info->channels[1].name, "lane1") && !info->channels[1].starts_high);

    counter_t exact = new_counter();
    g_autoptr(wave_sink_t) writer = wave_writer_new(path, NULL);
    wave_writer_on_progress(writer, check_progress);
    g_autoptr(wave_sink_t) tee = wave_tee_new(writer, &exact.sink);
    pour(reader, tee);
    counter_t copy = count_file(path, options);
    EXPECT(exact.edges == 192 && exact.channels == 2 && exact.first == 315150 * WAVE_NS);
    EXPECT(copy.edges == exact.edges && copy.last == exact.last && copy.end == exact.end);

    counter_t blurred = new_counter();
    wave_sink_t *sampler = wave_sampler_new(&blurred.sink, 25000000);
    wave_sink_t *jitter = wave_jitter_new(sampler, 10 * WAVE_NS, 1);
    EXPECT(wave_rewind(reader, NULL));
    pour(reader, jitter);
    EXPECT(blurred.edges == exact.edges && blurred.first % (40 * WAVE_NS) == 0);
    wave_sink_free(jitter);
    wave_sink_free(sampler);
    wave_sink_free(NULL);
}

static void expect_error(const char *path, wave_error_t code)
{
    g_autoptr(GError) error = NULL;
    EXPECT(!wave_open(&path, 1, &(wave_read_options_t){0}, &error));
    EXPECT(g_error_matches(error, WAVE_ERROR, (int)code));
}

int main(void)
{
    copy_to("copy.vcd");
    copy_to("copy.sr");
    EXPECT(count_file("sampled.sr", (wave_read_options_t){0}).edges == 192);
    wave_read_options_t analog = {.has_threshold = true, .threshold_volts = 1.5};
    EXPECT(count_file("scope.csv", analog).edges == 5);
    expect_error("no-such-file.vcd", WAVE_ERROR_IO);
    expect_error("failing/unreadable.vcd", WAVE_ERROR_FORMAT);
}
