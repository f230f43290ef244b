#include "formats/sr/write.h"

#include "formats/sr/layout.h"
#include "formats/sr/rate_choice.h"
#include "io/bounds.h"
#include "io/zip/packer.h"
#include "stream/builder_state.h"
#include "stream/timebase.h"
#include "wave/quantity.h"

/* Small members let a reader unpack several at once and still find them in its cache. */
#define MEMBER_SIZE ((size_t)1 << 20)
#define LARGE_MEMBER_SIZE ((size_t)4 << 20)
#define MAX_SMALL_MEMBERS 16384u
/* Where runs of one sample are shorter than this on average, a general deflater does better. */
#define LEAST_RUN_SAMPLES 6u

typedef struct {
    wave_spool_t *spool;
    const char *path;
    sr_rate_t rate;
    wave_time_t whole_period; /* 0 unless a sample takes a whole number of picoseconds */
    wave_packer_t *packer;
    size_t unit_size;
    uint32_t levels[SR_MAX_UNIT_SIZE / sizeof(uint32_t)]; /* of each group */
    wave_time_t known_since[8 * SR_MAX_UNIT_SIZE];        /* of each channel */
    bool has_unknowns;
    uint64_t sample_count; /* so far */

    uint8_t *member;
    size_t member_samples, filled_samples;
    unsigned member_count;
    uint32_t *run_starts;
    size_t run_count;
} writer_t;

static bool refuse(const writer_t *writer, const char *reason, const char *advice, GError **error)
{
    g_set_error(error, WAVE_ERROR, WAVE_ERROR_LIMIT, "cannot write %s: %s; write a .vcd%s",
                writer->path, reason, advice);
    return false;
}

static bool refuse_size(const writer_t *writer, GError **error)
{
    return refuse(writer, "there are too many samples for a .sr", "", error);
}

static void toggle(writer_t *writer, size_t channel)
{
    writer->levels[channel / WAVE_GROUP_CHANNELS] ^= wave_channel_bit(channel);
}

/* A .sr has no unknown level. A channel that starts with one is given its first known level from
 * the start, which makes no edge. One that loses its level would be passed off as data. */
static bool resolve_unknowns(writer_t *writer, GError **error)
{
    wave_spool_t *spool = writer->spool;
    const wave_channel_t *channels = spool->info->channels;
    writer->has_unknowns = spool->changes_unknown;
    for (size_t i = 0; i < spool->info->channel_count; i++) {
        writer->has_unknowns |= channels[i].starts_unknown;
        writer->known_since[i] = channels[i].starts_unknown ? INT64_MAX : spool->info->start;
        if (channels[i].starts_high)
            toggle(writer, i);
    }
    wave_change_t change;
    wave_spool_rewind(spool);
    while (writer->has_unknowns && wave_spool_next(spool, &change)) {
        for (uint32_t bits = change.toggled; bits != 0; bits &= bits - 1) {
            size_t i = wave_first_channel(change.group, bits);
            if (change.plane == WAVE_PLANE_LEVEL && change.time <= writer->known_since[i]) {
                toggle(writer, i);
            } else if (change.plane == WAVE_PLANE_UNKNOWN && writer->known_since[i] == INT64_MAX) {
                writer->known_since[i] = change.time;
            } else if (change.plane == WAVE_PLANE_UNKNOWN && change.time < spool->end) {
                g_autofree char *reason =
                    g_strdup_printf("a .sr cannot hold the unknown levels of %s", channels[i].name);
                return refuse(writer, reason, ", or leave it out with --channels", error);
            }
        }
    }
    return true;
}

static bool put_text(writer_t *writer, const char *name, const char *text)
{
    return wave_packer_add(writer->packer, name,
                           (wave_bytes_t){(const uint8_t *)text, strlen(text)});
}

static bool put_metadata(writer_t *writer)
{
    static const char device[] = "device 1";
    const wave_info_t *info = writer->spool->info;
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_autofree char *rate = wave_format_samplerate(writer->rate.samplerate_hz);
    g_key_file_set_string(keys, "global", "sigrok version", "0.5.2");
    g_key_file_set_string(keys, device, "capturefile", "logic-1");
    g_key_file_set_uint64(keys, device, "total probes", info->channel_count);
    g_key_file_set_string(keys, device, "samplerate", rate);
    g_key_file_set_uint64(keys, device, "total analog", 0);
    for (size_t i = 0; i < info->channel_count; i++) {
        g_autofree char *key = g_strdup_printf("probe%zu", i + 1);
        g_key_file_set_string(keys, device, key, info->channels[i].name);
    }
    g_key_file_set_uint64(keys, device, "unitsize", writer->unit_size);
    g_autofree char *sigrok = g_key_file_to_data(keys, NULL, NULL);
    g_autofree char *annotations = wave_annotations_format(&writer->rate.annotations, '\n');
    g_autofree char *text =
        g_strconcat(sigrok, *annotations ? "\n[ledsim]\n" : "", annotations, NULL);
    return put_text(writer, "version", "2") && put_text(writer, "metadata", text);
}

static bool put_member(writer_t *writer, bool repeats)
{
    char name[32];
    g_snprintf(name, sizeof name, "logic-1-%u", ++writer->member_count);
    wave_runs_t runs = {{writer->member, writer->filled_samples * writer->unit_size},
                        writer->unit_size,
                        writer->run_starts,
                        writer->run_count};
    bool suits_runs = runs.unit_size <= WAVE_RUNS_MAX_UNIT_SIZE &&
                      runs.count * LEAST_RUN_SAMPLES <= writer->filled_samples;
    writer->run_starts[runs.count] = (uint32_t)runs.content.size;
    writer->filled_samples = writer->run_count = 0;
    if (repeats)
        return wave_packer_repeat(writer->packer, name);
    return suits_runs ? wave_packer_add_runs(writer->packer, name, &runs)
                      : wave_packer_add(writer->packer, name, runs.content);
}

/* Most runs are short, so this stores whole words, and may pass the run's end. */
static inline void fill(writer_t *writer, size_t sample_count)
{
    static const uint32_t repeaters[] = {[1] = 0x01010101, [2] = 0x00010001, [4] = 1};
    const size_t unit_size = writer->unit_size;
    const size_t start = writer->filled_samples * unit_size;
    const size_t size = sample_count * unit_size;
    uint8_t *first = writer->member + start;
    writer->run_starts[writer->run_count++] = (uint32_t)start;
    size_t done = 0;
    if (unit_size < G_N_ELEMENTS(repeaters) && repeaters[unit_size]) {
        uint32_t word = GUINT32_TO_LE(writer->levels[0] * repeaters[unit_size]);
        for (; done < WAVE_RUNS_SLACK; done += sizeof word)
            memcpy(first + done, &word, sizeof word);
    } else {
        for (; done < unit_size; done++)
            first[done] = (uint8_t)(writer->levels[done / 4] >> 8 * (done % 4));
    }
    for (; done < size; done *= 2)
        memcpy(first + done, first, MIN(done, size - done));
}

/* Writes the current levels up to that sample. A member in which nothing changes is compressed
 * once, and then repeated. */
static inline bool hold_until(writer_t *writer, uint64_t sample)
{
    bool last_was_idle = false;
    while (writer->sample_count < sample) {
        size_t count = (size_t)MIN(sample - writer->sample_count,
                                   writer->member_samples - writer->filled_samples);
        bool is_idle = count == writer->member_samples;
        bool repeats = is_idle && last_was_idle;
        if (!repeats)
            fill(writer, count);
        writer->filled_samples += count;
        writer->sample_count += count;
        if (writer->filled_samples == writer->member_samples && !put_member(writer, repeats))
            return false;
        last_was_idle = is_idle;
    }
    return true;
}

static uint64_t sample_at(const writer_t *writer, wave_time_t time)
{
    wave_time_t offset = MAX(time - writer->rate.annotations.start, 0);
    if (writer->whole_period)
        return (uint64_t)((offset + writer->whole_period / 2) / writer->whole_period);
    return wave_nearest_sample(offset, writer->rate.samplerate_hz);
}

static uint32_t known_toggles(const writer_t *writer, const wave_change_t *change)
{
    uint32_t known = 0;
    for (uint32_t bits = change->toggled; bits != 0; bits &= bits - 1) {
        if (change->time > writer->known_since[wave_first_channel(change->group, bits)])
            known |= bits & -bits;
    }
    return known;
}

static bool put_samples(writer_t *writer)
{
    wave_spool_t *spool = writer->spool;
    wave_change_t change;
    wave_spool_rewind(spool);
    while (wave_spool_next(spool, &change)) {
        if (change.plane != WAVE_PLANE_LEVEL)
            continue;
        if (!hold_until(writer, MAX(sample_at(writer, change.time), 1)))
            return false;
        writer->levels[change.group] ^=
            writer->has_unknowns ? known_toggles(writer, &change) : change.toggled;
    }
    uint64_t end = wave_next_sample(MAX(spool->end - writer->rate.annotations.start, 0),
                                    writer->rate.samplerate_hz);
    /* An edge at the very end needs a sample to show in. */
    return hold_until(writer, MAX(end, writer->sample_count + 1)) &&
           (writer->filled_samples == 0 || put_member(writer, false));
}

bool sr_write(wave_spool_t *spool, FILE *stream, const char *path, GError **error)
{
    size_t channel_count = spool->info->channel_count;
    writer_t writer = {.spool = spool, .path = path, .unit_size = MAX((channel_count + 7) / 8, 1)};
    if (writer.unit_size > SR_MAX_UNIT_SIZE)
        return refuse(&writer, "a .sr is limited to 1024 channels",
                      ", or choose some with --channels", error);
    if (!resolve_unknowns(&writer, error))
        return false;
    writer.rate = sr_choose_rate(spool, writer.unit_size);
    if ((uint64_t)WAVE_S % writer.rate.samplerate_hz == 0)
        writer.whole_period = wave_period(writer.rate.samplerate_hz);
    uint64_t sample_count = sample_at(&writer, spool->end);
    if (sample_count >= (WAVE_MAX_UNPACKED_BYTES - LARGE_MEMBER_SIZE) / writer.unit_size)
        return refuse_size(&writer, error);
    bool is_large = sample_count * writer.unit_size > (uint64_t)MAX_SMALL_MEMBERS * MEMBER_SIZE;
    writer.member_samples = (is_large ? LARGE_MEMBER_SIZE : MEMBER_SIZE) / writer.unit_size;
    writer.member = g_malloc0(writer.member_samples * writer.unit_size + WAVE_RUNS_SLACK);
    writer.run_starts = g_new(uint32_t, writer.member_samples + 1);
    writer.packer = wave_packer_new(stream);
    bool fits = put_metadata(&writer) && put_samples(&writer) && wave_packer_finish(writer.packer);
    wave_packer_free(writer.packer);
    g_free(writer.member);
    g_free(writer.run_starts);
    return fits || refuse_size(&writer, error);
}
