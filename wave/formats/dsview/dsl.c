/* DSView's sessions. Each channel is a series of members with a bit for each sample. */
#include "formats/common/metadata.h"
#include "formats/common/zipped.h"
#include "io/bounds.h"
#include "stream/tracks/tracks.h"

#define BLOCK_WORDS 4096u
#define WORD_SAMPLES 64u
#define LOGIC_MODE 0u

typedef struct {
    wave_track_t track;
    wave_archive_t *archive;
    GArray *members;
    uint64_t sample_count, samplerate_hz;

    wave_member_reader_t reader;
    uint64_t words[BLOCK_WORDS];
    size_t word_count, next_word;
    uint64_t next_sample; /* the number of the next word's first sample */
    uint64_t word, edges; /* the current word, and a bit for each edge not yet given */
} bits_t;

static bool bits_start(wave_track_t *track, GError **error)
{
    (void)error;
    bits_t *bits = (bits_t *)track;
    wave_member_reader_start_series(&bits->reader, bits->archive, bits->members);
    bits->word_count = bits->next_word = bits->next_sample = bits->edges = 0;
    return true;
}

static bool read_block(bits_t *bits, GError **error)
{
    size_t size;
    if (!wave_member_reader_read(&bits->reader, bits->words, sizeof bits->words, &size, error))
        return false;
    bits->word_count = (size + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    bits->next_word = 0;
    bits->track.progress = (double)bits->next_sample / (double)bits->sample_count;
    return true;
}

static void take_word(bits_t *bits)
{
    uint64_t before = bits->word >> (WORD_SAMPLES - 1);
    bits->word = GUINT64_FROM_LE(bits->words[bits->next_word]);
    bits->next_word++;
    bits->edges = (bits->word ^ (bits->word << 1 | before)) | (bits->next_sample == 0);
    uint64_t left = bits->sample_count - MIN(bits->next_sample, bits->sample_count);
    if (left < WORD_SAMPLES)
        bits->edges &= (UINT64_C(1) << left) - 1;
    bits->next_sample += WORD_SAMPLES;
}

/* It reads on past the last sample, since a member's CRC is checked at its end. */
static bool bits_next(wave_track_t *track, wave_event_t *event, GError **error)
{
    bits_t *bits = (bits_t *)track;
    while (bits->edges == 0 && !event->is_end) {
        if (bits->next_word == bits->word_count && !read_block(bits, error))
            return false;
        event->is_end = bits->word_count == 0;
        while (bits->edges == 0 && bits->next_word < bits->word_count)
            take_word(bits);
    }
    uint64_t sample = bits->sample_count;
    if (!event->is_end) {
        unsigned place = (unsigned)__builtin_ctzll(bits->edges);
        bits->edges &= bits->edges - 1;
        event->level = bits->word >> place & 1 ? WAVE_HIGH : WAVE_LOW;
        sample = bits->next_sample - WORD_SAMPLES + place;
    }
    wave_sample_time(sample, bits->samplerate_hz, &event->time);
    return true;
}

static void bits_close(wave_track_t *track)
{
    bits_t *bits = (bits_t *)track;
    wave_member_reader_stop(&bits->reader);
    g_array_unref(bits->members);
}

static bool check_kind(wave_metadata_t *metadata, wave_capture_t *capture, GError **error)
{
    wave_metadata_t version_metadata = *metadata;
    version_metadata.section = "version";
    uint64_t version = 1;
    uint64_t mode = LOGIC_MODE;
    if (!wave_metadata_number(&version_metadata, "version", 0, UINT32_MAX, &version, error) ||
        !wave_metadata_number(metadata, "device mode", 0, UINT32_MAX, &mode, error))
        return false;
    if (version != 2 && version != 3)
        return WAVE_FAIL(capture->source, error, WAVE_ERROR_FORMAT,
                         "version %u of DSView's format is not read; export it from DSView as CSV",
                         (unsigned)version);
    return mode == LOGIC_MODE ||
           WAVE_FAIL(capture->source, error, WAVE_ERROR_FORMAT,
                     "it is an oscilloscope or analog capture; export it from DSView as CSV");
}

/* The hardware channel of each probe. It is the probe's own number, except that some versions of
 * 2018 numbered the probes without gaps. */
static GArray *find_hardware_channels(wave_archive_t *archive, GArray *probes)
{
    g_autoptr(GArray) stored = g_array_new(FALSE, FALSE, sizeof(guint64));
    for (guint64 channel = 0; channel < WAVE_MAX_TRACKS; channel++) {
        g_autofree char *name = g_strdup_printf("L-%u/0", (unsigned)channel);
        wave_member_t member;
        if (wave_archive_find(archive, name, &member))
            g_array_append_val(stored, channel);
    }
    return g_array_ref(stored->len == probes->len ? stored : probes);
}

static bits_t *add_track(wave_zipped_t *dsl, guint64 hardware_channel, GError **error)
{
    g_autofree char *prefix = g_strdup_printf("L-%u/", (unsigned)hardware_channel);
    GArray *members = wave_archive_series(dsl->archive, prefix, 0, error);
    if (!members)
        return NULL;
    bits_t *bits = g_new0(bits_t, 1);
    bits->track = (wave_track_t){bits_start, bits_next, bits_close, 1, 0};
    bits->archive = dsl->archive;
    bits->members = members;
    bits->sample_count = 8 * wave_series_size(members);
    wave_tracks_add(dsl->tracks, &bits->track);
    if (bits->sample_count > 0)
        return bits;
    wave_archive_error(dsl->archive, prefix, "it is missing or empty", error);
    return NULL;
}

static bool add_tracks(wave_zipped_t *dsl, const wave_metadata_t *metadata, wave_capture_t *capture,
                       GError **error)
{
    g_autoptr(GArray) probes = wave_metadata_numbered(metadata, "probe");
    g_autoptr(GArray) channels = find_hardware_channels(dsl->archive, probes);
    /* DSView states the whole capture's length even where only a range was saved, so this is only
     * an upper limit. */
    uint64_t total = UINT64_MAX;
    if (!wave_metadata_number(metadata, "total samples", 1, UINT64_MAX, &total, error))
        return false;
    if (probes->len > WAVE_MAX_TRACKS)
        return WAVE_FAIL(capture->source, error, WAVE_ERROR_LIMIT, WAVE_TOO_MANY_TRACKS);
    for (guint i = 0; i < probes->len; i++) {
        bits_t *bits = add_track(dsl, g_array_index(channels, guint64, i), error);
        if (!bits)
            return false;
        bits->sample_count = MIN(bits->sample_count, total);
        if (!wave_metadata_samplerate(metadata, bits->sample_count, capture, error) ||
            !wave_metadata_add_channel(metadata, "probe", g_array_index(probes, guint64, i),
                                       capture, error))
            return false;
        bits->samplerate_hz = capture->info.samplerate_hz;
    }
    return true;
}

static bool dsl_open(void *state, wave_capture_t *capture, GError **error)
{
    wave_zipped_t *dsl = state;
    dsl->tracks = wave_tracks_new();
    wave_metadata_t metadata = {dsl->archive, "header", "header", NULL};
    bool ok = wave_metadata_load(&metadata, error) && check_kind(&metadata, capture, error) &&
              add_tracks(dsl, &metadata, capture, error);
    g_key_file_unref(metadata.keys);
    return ok;
}

const wave_format_t wave_dsl_format = {
    .name = "dsl",
    .endings = (const char *const[]){".dsl", NULL},
    .zip_member = "header",
    .state_size = sizeof(wave_zipped_t),
    .open = dsl_open,
};
