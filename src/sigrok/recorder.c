#include "recorder.h"

#include "cli/failure.h"
#include "wave/format.h"

#include <string.h>

enum {
    BATCH_SIZE = 4096,
    NO_CHANNEL = -1
};

struct recorder {
    sigrok_receiver_t receiver;
    wave_sink_t *sink;
    uint64_t sample_limit;
    uint64_t sample_count;

    wave_info_t info;
    wave_channel_t *channels;
    GStringChunk *names;
    unsigned *bits;      /* of each channel */
    int *channel_of_bit; /* NO_CHANNEL for one that is switched off */

    size_t sample_size;
    uint8_t *last_sample;
    GArray *batch;
};

static bool take_layout(sigrok_receiver_t *receiver, const sigrok_layout_t *layout, GError **error)
{
    recorder_t *recorder = (recorder_t *)receiver;
    if (layout->samplerate_hz > WAVE_MAX_RATE_HZ)
        return FAIL(error, "the sample rate is over 1 THz");
    recorder->channels = g_new0(wave_channel_t, layout->channel_count);
    recorder->bits = g_new(unsigned, layout->channel_count);
    for (size_t i = 0; i < layout->channel_count; i++) {
        g_autofree char *valid = g_utf8_make_valid(layout->channels[i].name, -1);
        const char *name = g_string_chunk_insert(recorder->names, valid);
        recorder->channels[i] = (wave_channel_t){.name = name, .full_name = name};
        recorder->bits[i] = layout->channels[i].bit;
    }
    recorder->info = (wave_info_t){
        .format = "sigrok",
        .channel_count = layout->channel_count,
        .channels = recorder->channels,
        .resolution_source = WAVE_RESOLUTION_STATED,
        .samplerate_hz = layout->samplerate_hz,
    };
    wave_sample_time(1, layout->samplerate_hz, &recorder->info.resolution);
    return true;
}

static bool begin_stream(recorder_t *recorder, const uint8_t *first, size_t sample_size,
                         GError **error)
{
    recorder->sample_size = sample_size;
    recorder->last_sample = g_memdup2(first, sample_size);
    recorder->channel_of_bit = g_new(int, sample_size * 8);
    for (size_t bit = 0; bit < sample_size * 8; bit++)
        recorder->channel_of_bit[bit] = NO_CHANNEL;
    for (size_t i = 0; i < recorder->info.channel_count; i++) {
        unsigned bit = recorder->bits[i];
        if (bit >= sample_size * 8)
            return FAIL(error, "the samples lack channel %s", recorder->channels[i].name);
        recorder->channel_of_bit[bit] = (int)i;
        recorder->channels[i].starts_high = first[bit / 8] >> bit % 8 & 1;
    }
    return recorder->sink->begin(recorder->sink, &recorder->info, error);
}

static bool time_of(const recorder_t *recorder, uint64_t sample, wave_time_t *time, GError **error)
{
    return wave_sample_time(sample, recorder->info.samplerate_hz, time) ||
           FAIL(error, "the capture is longer than 26 days");
}

static bool flush(recorder_t *recorder, GError **error)
{
    GArray *batch = recorder->batch;
    bool ok = !batch->len || recorder->sink->write(recorder->sink, (wave_change_t *)batch->data,
                                                   batch->len, error);
    g_array_set_size(batch, 0);
    return ok;
}

static void add_toggle(GArray *batch, wave_time_t time, unsigned channel)
{
    wave_change_t change = {time, (uint16_t)(channel / WAVE_GROUP_CHANNELS), WAVE_PLANE_LEVEL,
                            1u << channel % WAVE_GROUP_CHANNELS};
    wave_change_t *last = batch->len ? &g_array_index(batch, wave_change_t, batch->len - 1) : NULL;
    if (last && last->time == time && last->group == change.group)
        last->toggled |= change.toggled;
    else
        g_array_append_val(batch, change);
}

static bool take_sample(recorder_t *recorder, const uint8_t *sample, uint64_t index, GError **error)
{
    wave_time_t time = 0;
    if (!time_of(recorder, index, &time, error))
        return false;
    for (size_t byte = 0; byte < recorder->sample_size; byte++) {
        for (unsigned bits = sample[byte] ^ recorder->last_sample[byte]; bits; bits &= bits - 1) {
            int channel = recorder->channel_of_bit[byte * 8 + (unsigned)__builtin_ctz(bits)];
            if (channel != NO_CHANNEL)
                add_toggle(recorder->batch, time, (unsigned)channel);
        }
        recorder->last_sample[byte] = sample[byte];
    }
    return recorder->batch->len < BATCH_SIZE || flush(recorder, error);
}

/* The first sample after `index` that differs from the one before it, or `count`. */
static size_t next_change(const uint8_t *samples, size_t sample_size, size_t index, size_t count)
{
    const size_t end = count * sample_size;
    size_t at = (index + 1) * sample_size;
    while (at + sizeof(uint64_t) <= end &&
           memcmp(samples + at, samples + at - sample_size, sizeof(uint64_t)) == 0)
        at += sizeof(uint64_t);
    while (at < end && samples[at] == samples[at - sample_size])
        at++;
    return at / sample_size;
}

static bool take_samples(sigrok_receiver_t *receiver, const uint8_t *samples, size_t sample_size,
                         size_t count, GError **error)
{
    recorder_t *recorder = (recorder_t *)receiver;
    if (!recorder->sample_size && !begin_stream(recorder, samples, sample_size, error))
        return false;
    if (sample_size != recorder->sample_size)
        return FAIL(error, "the samples change their size part of the way");
    count = MIN(count, recorder->sample_limit - recorder->sample_count);
    for (size_t i = 0; i < count; i = next_change(samples, sample_size, i, count))
        if (!take_sample(recorder, samples + i * sample_size, recorder->sample_count + i, error))
            return false;
    recorder->sample_count += count;
    return true;
}

recorder_t *recorder_new(wave_sink_t *sink, uint64_t sample_limit)
{
    recorder_t *recorder = g_new(recorder_t, 1);
    *recorder = (recorder_t){
        .receiver = {.begin = take_layout, .logic = take_samples},
        .sink = sink,
        .sample_limit = sample_limit,
        .names = g_string_chunk_new(256),
        .batch = g_array_new(FALSE, FALSE, sizeof(wave_change_t)),
    };
    return recorder;
}

void recorder_free(recorder_t *recorder)
{
    if (!recorder)
        return;
    g_free(recorder->channels);
    g_string_chunk_free(recorder->names);
    g_free(recorder->bits);
    g_free(recorder->channel_of_bit);
    g_free(recorder->last_sample);
    g_array_unref(recorder->batch);
    g_free(recorder);
}

sigrok_receiver_t *recorder_receiver(recorder_t *recorder)
{
    return &recorder->receiver;
}

uint64_t recorder_sample_count(const recorder_t *recorder)
{
    return recorder->sample_count;
}

bool recorder_finish(recorder_t *recorder, GError **error)
{
    wave_time_t end = 0;
    return flush(recorder, error) && time_of(recorder, recorder->sample_count, &end, error) &&
           recorder->sink->end(recorder->sink, end, error);
}
