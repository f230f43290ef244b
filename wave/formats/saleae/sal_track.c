/* Saleae does not document this layout, so every sum in it is checked and nothing is guessed. */
#include "formats/saleae/sal_track.h"

#include "formats/saleae/fields.h"
#include "io/bounds.h"

#define BUFFER_SIZE 8192u
#define INDEX_ENTRY_SIZE 20u

typedef struct {
    wave_member_reader_t reader;
    uint8_t buffer[BUFFER_SIZE];
    size_t size, next;
    uint64_t offset;
} cursor_t;

typedef struct {
    uint64_t first, end; /* samples */
    uint64_t runs_end;   /* an offset */
    uint64_t level;
} block_t;

typedef struct {
    wave_track_t track;
    wave_archive_t *archive;
    wave_member_t member;
    wave_source_t *source;

    uint64_t version, samplerate_hz;
    uint64_t first_kept, last_kept; /* a trimmed capture keeps only these samples */
    uint64_t blocks_left;

    /* A block of version 1 gives its level after its runs, so one cursor goes a block ahead. */
    cursor_t block_cursor, run_cursor;
    block_t block;
    uint64_t sample;
    bool has_block;
} runs_t;

static bool fail(const runs_t *runs, const cursor_t *cursor, const char *cause, GError **error)
{
    return WAVE_FAIL(runs->source, error, WAVE_ERROR_DAMAGED,
                     "member %s, byte %" G_GUINT64_FORMAT ": %s; " SAL_EXPORT_ADVICE,
                     runs->member.name, cursor->offset, cause);
}

/* Reads the next bytes, or skips them where `bytes` is NULL. */
static bool take(const runs_t *runs, cursor_t *cursor, uint8_t *bytes, uint64_t size,
                 GError **error)
{
    if (size > runs->member.size - cursor->offset)
        return fail(runs, cursor, "it is cut short", error);
    for (uint64_t done = 0; done < size;) {
        if (cursor->next == cursor->size) {
            cursor->next = 0;
            if (!wave_member_reader_read(&cursor->reader, cursor->buffer, BUFFER_SIZE,
                                         &cursor->size, error))
                return false;
        }
        size_t part = (size_t)MIN(size - done, cursor->size - cursor->next);
        if (bytes)
            memcpy(bytes + done, cursor->buffer + cursor->next, part);
        cursor->next += part;
        done += part;
    }
    cursor->offset += size;
    return true;
}

static bool take_number(const runs_t *runs, cursor_t *cursor, size_t size, uint64_t *number,
                        GError **error)
{
    uint8_t bytes[sizeof *number] = {0};
    bool ok = take(runs, cursor, bytes, size, error);
    *number = saleae_number(bytes, sizeof bytes);
    return ok;
}

static bool take_optional(runs_t *runs, uint64_t *number, GError **error)
{
    uint64_t is_present;
    if (!take_number(runs, &runs->block_cursor, 1, &is_present, error))
        return false;
    if (is_present > 1)
        return fail(runs, &runs->block_cursor, "its header is not as expected", error);
    return !is_present || take_number(runs, &runs->block_cursor, 8, number, error);
}

static bool take_header(runs_t *runs, GError **error)
{
    enum {
        RATE_AT = 17,
        OPTIONS_AT = 41
    };
    uint8_t header[OPTIONS_AT] = {0};
    if (!take(runs, &runs->block_cursor, header, SALEAE_HEADER_SIZE, error))
        return false;
    runs->version = saleae_number(header + SALEAE_VERSION_AT, 4);
    if (saleae_has_magic(header) && (runs->version < 1 || runs->version > 3))
        return WAVE_FAIL(
            runs->source, error, WAVE_ERROR_FORMAT,
            "version %u of Saleae's undocumented .sal is not known; " SAL_EXPORT_ADVICE,
            (unsigned)runs->version);
    if (!take(runs, &runs->block_cursor, header + SALEAE_HEADER_SIZE,
              OPTIONS_AT - SALEAE_HEADER_SIZE, error))
        return false;
    runs->samplerate_hz = saleae_rate_hz(header + RATE_AT);
    if (!saleae_has_magic(header) || runs->samplerate_hz == 0 || header[SALEAE_HEADER_SIZE] != 1 ||
        saleae_number(header + SALEAE_TYPE_AT, 4) != SALEAE_SAL_DIGITAL)
        return fail(runs, &runs->block_cursor, "its header is not as expected", error);
    runs->first_kept = 0;
    runs->last_kept = UINT64_MAX;
    return take_optional(runs, &runs->first_kept, error) &&
           take_optional(runs, &runs->last_kept, error) &&
           take_number(runs, &runs->block_cursor, 8, &runs->blocks_left, error) &&
           ((runs->first_kept <= runs->last_kept && runs->blocks_left > 0) ||
            fail(runs, &runs->block_cursor, "it holds no samples", error));
}

static bool runs_start(wave_track_t *track, GError **error)
{
    runs_t *runs = (runs_t *)track;
    cursor_t *cursors[] = {&runs->block_cursor, &runs->run_cursor};
    for (size_t i = 0; i < G_N_ELEMENTS(cursors); i++) {
        wave_member_reader_start(&cursors[i]->reader, runs->archive, &runs->member, 1);
        cursors[i]->offset = cursors[i]->size = cursors[i]->next = 0;
    }
    runs->block = (block_t){0};
    runs->sample = 0;
    runs->has_block = false;
    return take_header(runs, error);
}

/* Version 1 follows each block with an index, whose entries are a sample offset, a byte offset and
 * a level. Only the first entry's level is needed. */
static bool take_index(runs_t *runs, GError **error)
{
    cursor_t *block_cursor = &runs->block_cursor;
    uint64_t count;
    if (!take_number(runs, block_cursor, 8, &count, error))
        return false;
    if (count == 0 || count > runs->member.size)
        return fail(runs, block_cursor, "a block's index is damaged", error);
    return take(runs, block_cursor, NULL, 16, error) &&
           take_number(runs, block_cursor, 4, &runs->block.level, error) &&
           take(runs, block_cursor, NULL, (count - 1) * INDEX_ENTRY_SIZE, error);
}

/* Reads a block's header. It leaves the block cursor after the block, and the run cursor at the
 * block's first run. */
static bool take_block(runs_t *runs, GError **error)
{
    cursor_t *block_cursor = &runs->block_cursor;
    block_t *block = &runs->block;
    uint64_t size;
    if (!take_number(runs, block_cursor, 8, &block->first, error) ||
        !take_number(runs, block_cursor, 8, &block->end, error) ||
        !(runs->version == 1 ? take(runs, block_cursor, NULL, 24, error) /* length, rate, 1 */
                             : take_number(runs, block_cursor, 2, &block->level, error)) ||
        !take_number(runs, block_cursor, 8, &size, error) ||
        !take(runs, &runs->run_cursor, NULL, block_cursor->offset - runs->run_cursor.offset,
              error) ||
        !take(runs, block_cursor, NULL, size, error))
        return false;
    block->runs_end = block_cursor->offset;
    runs->blocks_left--;
    runs->track.progress = (double)block_cursor->offset / (double)runs->member.size;
    if (runs->version == 1 && !take_index(runs, error))
        return false;
    if (block->first < runs->sample || block->end < block->first)
        return fail(runs, block_cursor, "time runs backwards", error);
    return block->level <= 1 || fail(runs, block_cursor, "a block's level is not 0 or 1", error);
}

/* A run is stored as its length minus one, in a variable-length integer with the high bits first.
 * The first byte holds six bits and each later one seven. The bit above those says that another
 * byte follows. */
static bool take_run(runs_t *runs, GError **error)
{
    cursor_t *run_cursor = &runs->run_cursor;
    uint64_t length = 0;
    bool has_more = true;
    for (unsigned bits = 6; has_more; bits = 7) {
        uint8_t byte = 0;
        if (run_cursor->offset == runs->block.runs_end)
            return fail(runs, run_cursor, "a block's runs do not fill it", error);
        if (!take(runs, run_cursor, &byte, 1, error))
            return false;
        if (byte >> bits > 1 || length >> 56 != 0)
            return fail(runs, run_cursor, "a run's length is damaged", error);
        length = length << bits | (byte & ((1u << bits) - 1));
        has_more = byte >> bits;
    }
    if (length >= runs->block.end - runs->sample)
        return fail(runs, run_cursor, "a block's runs overfill it", error);
    runs->sample += length + 1;
    return true;
}

/* Reads the next run's level and first sample, even where they lie in a part that was trimmed
 * off. */
static bool take_level(runs_t *runs, uint64_t *sample, wave_event_t *event, GError **error)
{
    block_t *block = &runs->block;
    *sample = runs->sample;
    while (runs->sample == block->end) {
        if (runs->has_block && runs->run_cursor.offset != block->runs_end)
            return fail(runs, &runs->run_cursor, "a block's runs overfill it", error);
        event->is_end = runs->blocks_left == 0;
        if (event->is_end)
            return runs->block_cursor.offset == runs->member.size ||
                   fail(runs, &runs->block_cursor, "there is more after its last block", error);
        if (!take_block(runs, error))
            return false;
        bool follows_gap = runs->has_block && block->first > runs->sample;
        runs->has_block = true;
        runs->sample = block->first;
        if (follows_gap) {
            event->level = WAVE_UNKNOWN;
            return true;
        }
        *sample = runs->sample;
    }
    event->level = block->level ? WAVE_HIGH : WAVE_LOW;
    block->level ^= 1;
    return take_run(runs, error);
}

static bool runs_next(wave_track_t *track, wave_event_t *event, GError **error)
{
    runs_t *runs = (runs_t *)track;
    uint64_t sample;
    do {
        if (!take_level(runs, &sample, event, error))
            return false;
    } while (sample > runs->last_kept && !event->is_end);
    sample = CLAMP(sample, runs->first_kept, runs->last_kept);
    return wave_sample_time(sample, runs->samplerate_hz, &event->time) ||
           WAVE_FAIL(runs->source, error, WAVE_ERROR_LIMIT, WAVE_TOO_LATE);
}

static void runs_close(wave_track_t *track)
{
    wave_member_reader_stop(&((runs_t *)track)->block_cursor.reader);
    wave_member_reader_stop(&((runs_t *)track)->run_cursor.reader);
}

bool sal_add_track(wave_tracks_t *tracks, wave_archive_t *archive, const wave_member_t *member,
                   wave_capture_t *capture, GError **error)
{
    runs_t *runs = g_new0(runs_t, 1);
    runs->track = (wave_track_t){runs_start, runs_next, runs_close, 1, 0};
    runs->archive = archive;
    runs->member = *member;
    runs->source = capture->source;
    wave_tracks_add(tracks, &runs->track);
    if (!runs_start(&runs->track, error))
        return false;
    if (capture->info.samplerate_hz != 0 && capture->info.samplerate_hz != runs->samplerate_hz)
        return fail(runs, &runs->block_cursor, "its sample rate differs from the other channels'",
                    error);
    wave_set_samplerate(capture, runs->samplerate_hz);
    return true;
}
