#include "raw_samples.h"

#include <inttypes.h>
#include <string.h>

enum {
    DEFAULT_CHANNELS = 8,
    MAX_GUESSED_SAMPLE_BYTES = 8,
};

/* Text is over 90% printable, even when it is damaged. Samples may be printable too, but then most
 * of them repeat the byte before. */
bool raw_samples_sniff(wave_bytes_t head)
{
    size_t printable = 0;
    size_t repeats = 0;
    for (size_t i = 0; i < head.size; i++) {
        printable += g_ascii_isprint(head.data[i]) || g_ascii_isspace(head.data[i]);
        repeats += i && head.data[i] == head.data[i - 1];
    }
    return printable < head.size - head.size / 10 || repeats > head.size / 2;
}

static bool holds_zip_member(wave_bytes_t bytes)
{
    return memmem(bytes.data, bytes.size, "PK\3\4", 4) ||
           memmem(bytes.data, bytes.size, "PK\1\2", 4);
}

/* The name's ending, where that belongs to another format than raw samples. Else NULL. */
static char *foreign_ending(const char *path)
{
    static const char *const not_built_in[] = {".tsv", ".txt", ".zip", ".ad", ".lpf", NULL};
    g_autofree char *name = g_ascii_strdown(path, -1);
    if (g_str_has_suffix(name, ".gz"))
        name[strlen(name) - 3] = '\0';
    const char *ending = strrchr(name, '.');
    /* Saleae's exports and raw samples both end in .bin. */
    if (!ending || g_str_equal(ending, ".bin"))
        return NULL;
    return wave_format_by_ending(name) || g_strv_contains(not_built_in, ending) ? g_strdup(ending)
                                                                                : NULL;
}

/* How many bits differ from those `distance` bytes before them. */
static uint64_t count_toggles(wave_bytes_t bytes, size_t distance)
{
    uint64_t toggles = 0;
    for (size_t i = MAX_GUESSED_SAMPLE_BYTES; i < bytes.size; i++)
        toggles += (unsigned)__builtin_popcount(bytes.data[i] ^ bytes.data[i - distance]);
    return toggles;
}

/* Tells logic samples from other data by how often each bit toggles. An LED line toggles in at most
 * 40% of its samples, even at 4 MHz, and a bit of compressed or numeric data in about 50%. Up to
 * half of the busy channels may be fast clocks. */
static bool holds_levels(wave_bytes_t bytes, size_t sample_size)
{
    unsigned busy = 0;
    unsigned holding = 0;
    for (unsigned bit = 0; bit < sample_size * 8; bit++) {
        uint64_t toggles = 0;
        const uint8_t *at = bytes.data + bit / 8;
        for (size_t i = sample_size; i + sample_size <= bytes.size; i += sample_size)
            toggles += (at[i] ^ at[i - sample_size]) >> bit % 8 & 1;
        busy += toggles > 0;
        holding += toggles > 0 && toggles * 100 < bytes.size / sample_size * 42;
    }
    return holding * 2 >= busy;
}

/* Peeks at the first stretch of the file in which the samples change, or else at its end. */
static bool peek_activity(wave_source_t *source, wave_bytes_t *bytes, GError **error)
{
    while (wave_source_peek(source, WAVE_SOURCE_WINDOW, bytes, error)) {
        if (bytes->size < WAVE_SOURCE_WINDOW ||
            memcmp(bytes->data, bytes->data + MAX_GUESSED_SAMPLE_BYTES, WAVE_SOURCE_WINDOW / 2) !=
                0)
            return true;
        wave_source_skip(source, WAVE_SOURCE_WINDOW / 2);
    }
    return false;
}

static bool check_content(wave_source_t *source, GError **error)
{
    wave_bytes_t bytes;
    if (!peek_activity(source, &bytes, error))
        return false;
    if (holds_zip_member(bytes))
        return WAVE_FAIL(source, error, WAVE_ERROR_DAMAGED,
                         "it is a damaged archive; save the capture again");
    for (size_t width = 2; width <= MAX_GUESSED_SAMPLE_BYTES; width++)
        if (count_toggles(bytes, width) * 3 < count_toggles(bytes, 1) * 2 &&
            holds_levels(bytes, width))
            return WAVE_FAIL(source, error, WAVE_ERROR_AMBIGUOUS,
                             "if it is raw samples, they seem to have %zu channels; say how many "
                             "with --raw-channels",
                             width * 8);
    return holds_levels(bytes, 1) ||
           WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                     "it is not in a known capture format, and does not look like raw samples; "
                     "save it as " WAVE_COMMON_FORMATS ", or give --raw-channels if it is raw");
}

bool raw_samples_check(const wave_capture_t *capture, GError **error)
{
    wave_source_t *source = capture->source;
    g_autofree char *ending = foreign_ending(wave_source_name(source));
    if (ending)
        return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                         "it is not in a known capture format, so this %s file may be damaged; "
                         "save it again, as " WAVE_COMMON_FORMATS,
                         ending);
    if (!capture->options.samplerate_hz)
        return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                         "it is not in a known capture format; save it as " WAVE_COMMON_FORMATS ", "
                         "or give --samplerate if it is raw samples");
    return capture->options.raw_channels || check_content(source, error);
}

bool raw_samples_count_channels(const wave_capture_t *capture, uint64_t size,
                                unsigned *channel_count, GError **error)
{
    unsigned stated = capture->options.raw_channels;
    *channel_count = stated ? stated : DEFAULT_CHANNELS;
    unsigned sample_size = (*channel_count + 7) / 8;
    return size % sample_size == 0 ||
           WAVE_FAIL(capture->source, error, WAVE_ERROR_DAMAGED,
                     "its %" PRIu64 " bytes are no whole number of %u-byte samples; check "
                     "--raw-channels",
                     size, sample_size);
}
