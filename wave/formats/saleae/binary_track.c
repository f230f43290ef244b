#include "formats/saleae/binary_track.h"

#include "formats/saleae/fields.h"
#include "io/bounds.h"
#include "stream/timebase.h"
#include "stream/tracks/analog.h"

#define FAIL_AT(source, error, cause)                                                              \
    WAVE_FAIL((source), (error), WAVE_ERROR_DAMAGED,                                               \
              "byte %" G_GUINT64_FORMAT ": %s; export it again", wave_source_offset(source),       \
              (cause))

/* Version 0 is one chunk of edge times. Version 1 has several, with no data between them. */
typedef struct {
    wave_track_t track;
    wave_source_t *source;
    bool has_chunks;
    uint64_t chunks_left, edges_left;
    uint64_t samplerate_hz; /* of the current chunk, or 0 */
    wave_time_t time, chunk_end;
    bool is_high;
    bool is_in_chunk;
} digital_t;

typedef struct {
    wave_volts_t volts;
    wave_source_t *source;
    uint64_t offset; /* of the first sample */
} analog_t;

static bool take(wave_source_t *source, void *bytes, size_t size, GError **error)
{
    size_t got;
    return wave_source_read(source, bytes, size, &got, error) &&
           (got == size || FAIL_AT(source, error, "the file is cut short"));
}

static bool expect_end(wave_source_t *source, GError **error)
{
    wave_bytes_t rest;
    return wave_source_peek(source, 1, &rest, error) &&
           (rest.size == 0 || FAIL_AT(source, error, "there is more than its header counts"));
}

static bool convert_time(wave_source_t *source, const uint8_t *bytes, wave_time_t *time,
                         GError **error)
{
    return wave_time_from_seconds(saleae_real(bytes), time) ||
           FAIL_AT(source, error, WAVE_TOO_LATE);
}

static bool move_to(digital_t *digital, const uint8_t *bytes, GError **error)
{
    wave_time_t before = digital->time;
    return convert_time(digital->source, bytes, &digital->time, error) &&
           (digital->time >= before || FAIL_AT(digital->source, error, "time runs backwards"));
}

static bool digital_start(wave_track_t *track, GError **error)
{
    digital_t *digital = (digital_t *)track;
    uint8_t count[8] = {1};
    if (!wave_source_seek(digital->source, SALEAE_HEADER_SIZE, error) ||
        (digital->has_chunks && !take(digital->source, count, sizeof count, error)))
        return false;
    digital->chunks_left = saleae_number(count, sizeof count);
    digital->time = -WAVE_MAX_TIME;
    digital->is_in_chunk = false;
    return digital->chunks_left > 0 || FAIL_AT(digital->source, error, "it holds no data");
}

static bool enter_chunk(digital_t *digital, GError **error)
{
    wave_source_t *source = digital->source;
    uint8_t level[4];
    uint8_t rate[8] = {0};
    uint8_t span[24]; /* begin, end, count */
    if (!take(source, level, sizeof level, error) ||
        (digital->has_chunks && !take(source, rate, sizeof rate, error)) ||
        !take(source, span, sizeof span, error) || !move_to(digital, span, error) ||
        !convert_time(source, span + 8, &digital->chunk_end, error))
        return false;
    if (digital->chunk_end < digital->time)
        return FAIL_AT(source, error, "it ends before it begins");
    if (saleae_number(level, sizeof level) > 1)
        return FAIL_AT(source, error, "its first level is not 0 or 1");
    digital->is_high = level[0];
    digital->samplerate_hz = saleae_rate_hz(rate);
    digital->edges_left = saleae_number(span + 16, 8);
    digital->chunks_left--;
    digital->is_in_chunk = true;
    return true;
}

static bool digital_next(wave_track_t *track, wave_event_t *event, GError **error)
{
    digital_t *digital = (digital_t *)track;
    if (!digital->is_in_chunk) {
        if (!enter_chunk(digital, error))
            return false;
    } else if (digital->edges_left > 0) {
        uint8_t bytes[8];
        if (!take(digital->source, bytes, sizeof bytes, error) || !move_to(digital, bytes, error))
            return false;
        digital->edges_left--;
        digital->is_high = !digital->is_high;
    } else {
        digital->time = MAX(digital->time, digital->chunk_end);
        digital->is_in_chunk = false;
        *event = (wave_event_t){digital->time, 0, WAVE_UNKNOWN, digital->chunks_left == 0};
        return !event->is_end || expect_end(digital->source, error);
    }
    track->progress = wave_source_progress(digital->source);
    *event =
        (wave_event_t){.time = digital->time, .level = digital->is_high ? WAVE_HIGH : WAVE_LOW};
    return true;
}

/* Finds the longest sample period among the chunks. It is 0 if any of them states no rate. */
static bool find_period(digital_t *digital, wave_time_t *period, GError **error)
{
    if (!digital_start(&digital->track, error))
        return false;
    uint64_t slowest_hz = UINT64_MAX;
    while (digital->chunks_left > 0) {
        if (!enter_chunk(digital, error))
            return false;
        slowest_hz = MIN(slowest_hz, digital->samplerate_hz);
        uint64_t size = MIN(digital->edges_left, WAVE_MAX_UNPACKED_BYTES) * sizeof(double);
        if (!wave_source_seek(digital->source, wave_source_offset(digital->source) + size, error))
            return false;
    }
    *period = slowest_hz ? wave_period(slowest_hz) : 0;
    return true;
}

static bool analog_rewind(wave_volts_t *volts, GError **error)
{
    const analog_t *analog = (analog_t *)volts;
    return wave_source_seek(analog->source, analog->offset, error);
}

static bool analog_read(wave_volts_t *volts, void *buffer, size_t size, GError **error)
{
    const analog_t *analog = (analog_t *)volts;
    return take(analog->source, buffer, size, error) &&
           ((wave_source_offset(analog->source) - analog->offset) / sizeof(float) < volts->count ||
            expect_end(analog->source, error));
}

/* Version 0 has the begin time, a whole rate, the stride and the count. Version 1 has the number of
 * waveforms before those, a trigger time after the first, and a real rate. */
static bool take_analog_header(wave_source_t *source, bool is_version_1, wave_volts_t *volts,
                               wave_time_t *period, GError **error)
{
    uint8_t header[48];
    if (!take(source, header, is_version_1 ? 48 : 32, error) ||
        !convert_time(source, header + (is_version_1 ? 8 : 0), &volts->start, error))
        return false;
    if (is_version_1 && saleae_number(header, 8) != 1)
        return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                         "it holds several waveforms or none; export a single one");
    const uint8_t *rate = header + (is_version_1 ? 24 : 8);
    volts->rate_hz = is_version_1 ? saleae_rate_hz(rate) : saleae_number(rate, 8);
    volts->stride = saleae_number(rate + 8, 8);
    volts->count = saleae_number(rate + 16, 8);
    if (volts->rate_hz == 0 || volts->rate_hz > WAVE_MAX_RATE_HZ || volts->stride == 0)
        return FAIL_AT(source, error, "its sample rate is damaged");
    if (volts->count == 0)
        return FAIL_AT(source, error, "it holds no data");
    uint64_t last;
    wave_time_t length;
    return (!__builtin_mul_overflow(volts->count, volts->stride, &last) &&
            wave_sample_time(last, volts->rate_hz, &length) &&
            volts->start + length <= WAVE_MAX_TIME &&
            wave_sample_time(volts->stride, volts->rate_hz, period)) ||
           FAIL_AT(source, error, WAVE_TOO_LATE);
}

bool saleae_add_track(wave_tracks_t *tracks, wave_source_t *source, wave_capture_t *capture,
                      saleae_export_t *export, GError **error)
{
    uint8_t header[SALEAE_HEADER_SIZE];
    if (!take(source, header, sizeof header, error))
        return false;
    uint64_t version = saleae_number(header + SALEAE_VERSION_AT, 4);
    uint64_t type = saleae_number(header + SALEAE_TYPE_AT, 4);
    if (type == SALEAE_SAL_DIGITAL)
        return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                         "it is a part of a .sal; give the .sal itself");
    if (version > 1 || type > SALEAE_ANALOG)
        return WAVE_FAIL(source, error, WAVE_ERROR_FORMAT,
                         "version %u, type %u of Saleae's binary export is not known; export CSV",
                         (unsigned)version, (unsigned)type);
    *export = (saleae_export_t){.is_analog = type == SALEAE_ANALOG};
    if (export->is_analog) {
        analog_t analog = {.volts = {.rewind = analog_rewind, .read = analog_read},
                           .source = source};
        if (!take_analog_header(source, version == 1, &analog.volts, &export->period, error))
            return false;
        analog.offset = wave_source_offset(source);
        return wave_tracks_add_analog(tracks, g_memdup2(&analog, sizeof analog),
                                      wave_source_name(source), capture, error);
    }
    digital_t *digital = g_new(digital_t, 1);
    *digital = (digital_t){.track = {digital_start, digital_next, NULL, 1, 0},
                           .source = source,
                           .has_chunks = version == 1};
    wave_tracks_add(tracks, &digital->track);
    return !digital->has_chunks || find_period(digital, &export->period, error);
}
