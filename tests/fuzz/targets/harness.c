#include "harness.h"

#include "wave/reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* A few packed bytes may rightly hold a great many edges. */
#define MOST_CHANGES 200000u

void fuzz_fail(const char *what)
{
    fprintf(stderr, "broken promise: %s\n", what);
    abort();
}

const char *fuzz_file(const uint8_t *data, size_t size)
{
    static int descriptor = -1;
    static char path[32];
    if (descriptor < 0) {
        descriptor = memfd_create("input", 0);
        g_snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    }
    REQUIRE(ftruncate(descriptor, 0) == 0 && pwrite(descriptor, data, size, 0) == (ssize_t)size);
    return path;
}

void fuzz_check_outcome(bool succeeded, GError *error)
{
    REQUIRE(succeeded == !error);
    REQUIRE(!error || *error->message);
    if (error && g_getenv("FUZZ_SOUND_INPUT"))
        fuzz_fail(error->message);
    g_clear_error(&error);
}

static void check_info(const wave_info_t *info)
{
    REQUIRE(info->channel_count > 0 && info->channel_count <= WAVE_MAX_CHANNELS);
    REQUIRE(info->start >= -WAVE_MAX_TIME && info->start <= WAVE_MAX_TIME);
    REQUIRE(info->resolution >= 0 && info->samplerate_hz <= WAVE_MAX_RATE_HZ);
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < info->channel_count; i++) {
        REQUIRE(g_utf8_validate(info->channels[i].name, -1, NULL));
        REQUIRE(g_hash_table_add(names, (void *)info->channels[i].name));
    }
}

static void check_change(const wave_info_t *info, const wave_change_t *change, wave_time_t last)
{
    REQUIRE(change->time >= last && change->time > info->start && change->time <= WAVE_MAX_TIME);
    REQUIRE(change->toggled && change->plane <= WAVE_PLANE_UNKNOWN);
    size_t highest = change->group * WAVE_GROUP_CHANNELS + g_bit_storage(change->toggled) - 1;
    REQUIRE(highest < info->channel_count);
}

/* A digest of the stream's changes, or 0 if it is damaged. */
static uint64_t read_stream(wave_reader_t *reader)
{
    const wave_info_t *info = wave_info(reader);
    wave_time_t last = info->start;
    uint64_t digest = 1;
    for (size_t total = 0; total < MOST_CHANGES;) {
        const wave_change_t *changes = NULL;
        size_t count = 0;
        GError *error = NULL;
        bool read = wave_read(reader, &changes, &count, &error);
        fuzz_check_outcome(read, error);
        if (!read)
            return 0;
        if (!count) {
            REQUIRE(wave_end_time(reader) >= last && wave_end_time(reader) <= WAVE_MAX_TIME);
            break;
        }
        for (size_t i = 0; i < count && total < MOST_CHANGES; i++, total++) {
            check_change(info, &changes[i], last);
            last = changes[i].time;
            digest = (digest * 31 + (uint64_t)last) * 31 + changes[i].toggled;
        }
    }
    return digest | 1;
}

int fuzz_capture(const uint8_t *data, size_t size, const char *format)
{
    /* The size picks the options, so that a target's input is an ordinary file. */
    const wave_read_options_t options = {.samplerate_hz = size % 3 ? 0 : 24000000,
                                         .has_threshold = size % 5 == 0,
                                         .threshold_volts = 1.5};
    const char *path = fuzz_file(data, size);
    GError *error = NULL;
    g_autoptr(wave_reader_t) reader = wave_open(&path, 1, &options, &error);
    fuzz_check_outcome(reader != NULL, error);
    if (!reader)
        return 0;
    check_info(wave_info(reader));
    uint64_t digest = read_stream(reader);
    if (digest)
        REQUIRE(wave_rewind(reader, NULL) && read_stream(reader) == digest);
    return g_str_has_prefix(wave_info(reader)->format, format) ? 0 : -1;
}
