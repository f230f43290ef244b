#include "formats.h"

#include "raw_samples.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#define CHRONOVU_SAMPLE_BYTES (UINT64_C(8) << 20)
#define CHRONOVU_TRAILER_BYTES 5u

/* A run-length encoded file can claim any length, and libsigrok expands it to every sample. */
#define MAX_SAMPLES UINT64_C(4000000000)

/* A tick is 78.125 ps, so that 64 of them are one sample at libsigrok's 200 MHz. */
#define TRACE32_TICKS_PER_SAMPLE 64u
#define TRACE32_PODS "ABCDEFJKLMNO"

static bool begins_with(wave_bytes_t head, size_t offset, const char *text)
{
    return head.size >= offset + strlen(text) && !memcmp(head.data + offset, text, strlen(text));
}

static bool is_wav(wave_bytes_t head)
{
    return begins_with(head, 0, "RIFF") && begins_with(head, 8, "WAVE");
}

static bool is_trace32(wave_bytes_t head)
{
    return begins_with(head, 0, "trace32 ");
}

static bool is_logicport(wave_bytes_t head)
{
    return begins_with(head, 0, "Version\x11");
}

bool foreign_file_sniff(wave_bytes_t head)
{
    return is_wav(head) || is_trace32(head) || is_logicport(head) || raw_samples_sniff(head);
}

/* Reads a little-endian number of `size` bytes. */
static bool read_number(wave_source_t *source, uint64_t offset, size_t size, uint64_t *number,
                        GError **error)
{
    size_t got = 0;
    *number = 0;
    if (!wave_source_seek(source, offset, error) ||
        !wave_source_read(source, number, size, &got, error))
        return false;
    *number = GUINT64_FROM_LE(*number);
    return got == size ||
           WAVE_FAIL(source, error, WAVE_ERROR_DAMAGED,
                     "it is cut short before byte %" PRIu64 "; save it again", offset + size);
}

static void add_number(foreign_file_t *file, const char *key, uint64_t value)
{
    g_ptr_array_add(file->options, g_strdup_printf("%s=%" PRIu64, key, value));
}

/* libsigrok would read on into whatever chunks follow the samples. */
static bool identify_wav(wave_source_t *source, foreign_file_t *file, GError **error)
{
    const uint64_t data_tag = 0x61746164;
    file->name = file->module = "wav";
    file->is_analog = true;
    uint64_t offset = 12;
    uint64_t header = 0;
    while (read_number(source, offset, 8, &header, error)) {
        uint64_t size = header >> 32;
        offset += 8 + size;
        if ((uint32_t)header != data_tag)
            continue;
        if (size == UINT32_MAX) /* from a writer that could not go back to fill it in */
            return true;
        file->size = offset;
        return read_number(source, offset - 1, 1, &header, error);
    }
    return false;
}

static bool check_length(wave_source_t *source, uint64_t samples, GError **error)
{
    return samples <= MAX_SAMPLES ||
           WAVE_FAIL(source, error, WAVE_ERROR_LIMIT,
                     "it stands for over 4 billion samples; export a VCD");
}

/* Each line of samples ends in a comma and the length of their run. */
static bool identify_logicport(wave_source_t *source, foreign_file_t *file, GError **error)
{
    file->name = file->module = "logicport";
    uint64_t samples = 0;
    wave_bytes_t bytes;
    while (wave_source_peek(source, 64, &bytes, error)) {
        if (!bytes.size || samples > MAX_SAMPLES)
            return check_length(source, samples, error);
        if (bytes.data[0] == ',') {
            char *end = NULL;
            uint64_t run = g_ascii_strtoull((const char *)bytes.data + 1, &end, 10);
            samples += *end == '\r' ? MIN(run, MAX_SAMPLES + 1) : 0;
        }
        wave_source_skip(source, 1);
    }
    return false;
}

/* libsigrok holds the time between two records in an int. */
static bool check_trace32_times(wave_source_t *source, const foreign_file_t *file, GError **error)
{
    uint64_t before = 0;
    uint64_t samples = 0;
    for (uint64_t i = 0; i < file->records.count; i++) {
        uint64_t ticks = 0;
        if (!read_number(source, file->records.offset + i * file->records.size, 8, &ticks, error))
            return false;
        if (i && ticks < before)
            return WAVE_FAIL(source, error, WAVE_ERROR_DAMAGED,
                             "time runs backwards at record %" PRIu64 "; save it again", i);
        if (i && ticks - before > INT32_MAX - TRACE32_TICKS_PER_SAMPLE)
            return WAVE_FAIL(source, error, WAVE_ERROR_LIMIT,
                             "the pause before record %" PRIu64
                             " is over the 167 ms that libsigrok can read; export a VCD",
                             i);
        samples += i ? (ticks - before) / TRACE32_TICKS_PER_SAMPLE : 0;
        before = ticks;
    }
    return check_length(source, samples, error);
}

static bool identify_trace32(wave_source_t *source, foreign_file_t *file, GError **error)
{
    file->name = "trace32";
    file->module = "trace32_ad";
    uint64_t is_old = 0;
    uint64_t compression = 0;
    if (!read_number(source, 0x36, 1, &is_old, error) ||
        !read_number(source, 0x30, 1, &compression, error) ||
        !read_number(source, is_old ? 0x38 : 0x48, 1, &file->records.size, error) ||
        !read_number(source, is_old ? 0x3c : 0x58, 4, &file->records.count, error))
        return false;
    file->records.offset = is_old ? 0x50 : 0xca;

    static const uint8_t pods_by_record_size[256] = {[11] = 1, [28] = 6, [45] = 12};
    size_t pod_count = pods_by_record_size[file->records.size];
    if (compression || !pod_count)
        return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                         "libsigrok reads only Trace32's IProbe and PowerIntegrator files, saved "
                         "with /NOCOMPRESS");
    for (size_t pod = 0; pod < pod_count; pod++)
        g_ptr_array_add(file->options, g_strdup_printf("pod%c=true", TRACE32_PODS[pod]));
    uint64_t last_byte = 0;
    return read_number(source, file->records.offset + file->records.count * file->records.size - 1,
                       1, &last_byte, error) &&
           check_trace32_times(source, file, error);
}

/* The divider is in a trailer that libsigrok does not read. */
static bool identify_chronovu(const wave_capture_t *capture, bool is_la16, foreign_file_t *file,
                              GError **error)
{
    file->name = "chronovu";
    file->module = "chronovu-la8";
    if (file->size != CHRONOVU_SAMPLE_BYTES + CHRONOVU_TRAILER_BYTES)
        return WAVE_FAIL(capture->source, error, WAVE_ERROR_DAMAGED,
                         "it has %" PRIu64 " bytes, and a ChronoVu capture %" PRIu64
                         "; save it again",
                         file->size, CHRONOVU_SAMPLE_BYTES + CHRONOVU_TRAILER_BYTES);
    uint64_t divider = 0;
    if (!read_number(capture->source, CHRONOVU_SAMPLE_BYTES, 1, &divider, error))
        return false;
    uint64_t base_hz = is_la16 ? 200000000 : 100000000;
    add_number(file, "numchannels", is_la16 ? 16 : 8);
    add_number(file, "samplerate", (base_hz + (divider + 1) / 2) / (divider + 1));
    return true;
}

/* This reads a pipe to its end, so it waits until the format is known. */
static bool measure(wave_source_t *source, foreign_file_t *file, GError **error)
{
    int descriptor = wave_source_descriptor(source, error);
    if (descriptor < 0)
        return false;
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return WAVE_FAIL(source, error, WAVE_ERROR_IO, "%s", g_strerror(errno));
    file->size = (uint64_t)status.st_size;
    return wave_source_seek(source, 0, error);
}

static bool identify_raw(const wave_capture_t *capture, foreign_file_t *file, GError **error)
{
    file->name = "raw binary";
    file->module = "binary";
    unsigned channel_count = 0;
    if (!raw_samples_check(capture, error) || !measure(capture->source, file, error) ||
        !raw_samples_count_channels(capture, file->size, &channel_count, error))
        return false;
    add_number(file, "numchannels", channel_count);
    add_number(file, "samplerate", capture->options.samplerate_hz);
    return true;
}

static bool identify(const wave_capture_t *capture, foreign_file_t *file, GError **error)
{
    wave_source_t *source = capture->source;
    wave_bytes_t head;
    if (!wave_source_peek(source, WAVE_SNIFF_SIZE, &head, error))
        return false;
    if (is_wav(head))
        return measure(source, file, error) && identify_wav(source, file, error);
    if (is_trace32(head))
        return measure(source, file, error) && identify_trace32(source, file, error);
    if (is_logicport(head))
        return measure(source, file, error) && identify_logicport(source, file, error);
    /* Nothing in a ChronoVu file says what it is. */
    g_autofree char *name = g_ascii_strdown(wave_source_name(source), -1);
    bool is_la16 = g_str_has_suffix(name, ".kd1") || g_str_has_suffix(name, ".kd1.gz");
    if (is_la16 || g_str_has_suffix(name, ".kdt") || g_str_has_suffix(name, ".kdt.gz"))
        return measure(source, file, error) && identify_chronovu(capture, is_la16, file, error);
    return identify_raw(capture, file, error);
}

bool foreign_file_identify(const wave_capture_t *capture, foreign_file_t *file, GError **error)
{
    *file = (foreign_file_t){.options = g_ptr_array_new_with_free_func(g_free)};
    bool known = identify(capture, file, error);
    g_ptr_array_add(file->options, NULL);
    return known;
}

void foreign_file_clear(foreign_file_t *file)
{
    g_clear_pointer(&file->options, g_ptr_array_unref);
}

void foreign_file_patch(const foreign_file_t *file, uint64_t offset, uint8_t *bytes, size_t size)
{
    if (!file->records.count)
        return;
    uint64_t i = offset > file->records.offset
                     ? (offset - file->records.offset - 1) / file->records.size + 1
                     : 0;
    for (; i < file->records.count; i++) {
        uint64_t at = file->records.offset + i * file->records.size - offset;
        if (at >= size)
            break;
        bytes[at] &= (uint8_t)-TRACE32_TICKS_PER_SAMPLE;
    }
}
