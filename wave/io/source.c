#include "wave/source.h"

#include "io/bounds.h"
#include "io/convert.h"
#include "io/files.h"
#include "io/stored.h"

#include <unistd.h>
#include <zlib.h>

/* Small enough that a parser finds the bytes still in the cache. */
#define READ_SIZE ((size_t)128 << 10)
#define PACKED_SIZE ((size_t)32 << 10)
#define GZIP_WINDOW_BITS (MAX_WBITS + 16)

typedef struct {
    z_stream stream;
    bool between_members;
    uint8_t packed[PACKED_SIZE];
} gzip_t;

struct wave_source {
    char *name;
    wave_stored_t stored;
    uint64_t stored_offset;
    gzip_t *gzip;      /* NULL for a plain file */
    int unpacked_copy; /* or -1 */

    uint8_t *window;
    size_t capacity;
    uint64_t window_offset;
    size_t taken, filled;
    bool ended;
};

void wave_source_error(const wave_source_t *source, GError **error, wave_error_t code,
                       const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    g_set_error(error, WAVE_ERROR, (int)code, "%s: %s", source->name, valid);
}

static bool read_stored(wave_source_t *source, void *buffer, size_t size, size_t *got,
                        GError **error)
{
    if (!wave_stored_read(&source->stored, source->stored_offset, buffer, size, got, error))
        return false;
    source->stored_offset += *got;
    return true;
}

static bool inflate_some(wave_source_t *source, GError **error)
{
    gzip_t *gzip = source->gzip;
    z_stream *stream = &gzip->stream;
    if (gzip->between_members && *stream->next_in == 0) { /* padding, as on a tape */
        stream->next_in++;
        stream->avail_in--;
        return true;
    }
    int status = inflate(stream, Z_NO_FLUSH);
    gzip->between_members = status == Z_STREAM_END;
    if (gzip->between_members)
        status = inflateReset(stream);
    return status == Z_OK ||
           WAVE_FAIL(source, error, WAVE_ERROR_DAMAGED,
                     "its gzip data is damaged near byte %" G_GUINT64_FORMAT " (%s); copy it again",
                     source->stored_offset - stream->avail_in,
                     stream->msg ? stream->msg : zError(status));
}

static bool read_gzip(wave_source_t *source, void *buffer, size_t size, size_t *got, GError **error)
{
    gzip_t *gzip = source->gzip;
    z_stream *stream = &gzip->stream;
    stream->next_out = buffer;
    stream->avail_out = (uInt)size;
    while (stream->avail_out == size) {
        if (stream->avail_in == 0) {
            size_t packed;
            if (!read_stored(source, gzip->packed, sizeof gzip->packed, &packed, error))
                return false;
            if (packed == 0 && gzip->between_members)
                break;
            if (packed == 0)
                return WAVE_FAIL(source, error, WAVE_ERROR_DAMAGED,
                                 "its gzip data is cut short at byte %" G_GUINT64_FORMAT
                                 "; copy it again",
                                 source->stored_offset);
            stream->next_in = gzip->packed;
            stream->avail_in = (uInt)packed;
        }
        if (!inflate_some(source, error))
            return false;
    }
    *got = size - stream->avail_out;
    return true;
}

/* Moves the unread bytes to the front of the window, and grows it to at least `size` bytes. */
static void make_room(wave_source_t *source, size_t size)
{
    if (size > source->capacity) {
        source->capacity = MAX(size, 2 * source->capacity);
        source->window = g_realloc(source->window, source->capacity + WAVE_SOURCE_PADDING);
    }
    memmove(source->window, source->window + source->taken, source->filled - source->taken);
    source->window_offset += source->taken;
    source->filled -= source->taken;
    source->taken = 0;
}

static bool fill(wave_source_t *source, size_t least, GError **error)
{
    size_t wanted = MAX(least, READ_SIZE);
    make_room(source, wanted);
    while (source->filled < least && !source->ended) {
        size_t got;
        if (!(source->gzip ? read_gzip : read_stored)(source, source->window + source->filled,
                                                      wanted - source->filled, &got, error))
            return false;
        source->filled += got;
        source->ended = got == 0;
    }
    memset(source->window + source->filled, 0, WAVE_SOURCE_PADDING);
    bool may_be_endless = source->gzip || source->stored.pipe >= 0;
    return !may_be_endless || source->window_offset <= WAVE_MAX_UNPACKED_BYTES ||
           WAVE_FAIL(source, error, WAVE_ERROR_LIMIT, WAVE_TOO_LARGE);
}

bool wave_source_peek(wave_source_t *source, size_t least, wave_bytes_t *bytes, GError **error)
{
    if (source->filled - source->taken < least && !source->ended && !fill(source, least, error))
        return false;
    *bytes = (wave_bytes_t){source->window + source->taken, source->filled - source->taken};
    return true;
}

void wave_source_skip(wave_source_t *source, size_t size)
{
    source->taken += size;
}

/* Reads the next bytes, or skips them where `buffer` is NULL. */
static bool take(wave_source_t *source, uint8_t *buffer, uint64_t size, uint64_t *got,
                 GError **error)
{
    for (*got = 0; *got < size;) {
        wave_bytes_t bytes;
        if (!wave_source_peek(source, 1, &bytes, error))
            return false;
        size_t part = (size_t)MIN(bytes.size, size - *got);
        if (part == 0)
            break;
        if (buffer)
            memcpy(buffer + *got, bytes.data, part);
        wave_source_skip(source, part);
        *got += part;
    }
    return true;
}

bool wave_source_read(wave_source_t *source, void *buffer, size_t size, size_t *got, GError **error)
{
    uint64_t taken;
    bool ok = take(source, buffer, size, &taken, error);
    *got = (size_t)taken;
    return ok;
}

uint64_t wave_source_offset(const wave_source_t *source)
{
    return source->window_offset + source->taken;
}

static void restart(wave_source_t *source, uint64_t offset)
{
    source->stored_offset = source->window_offset = offset;
    source->taken = source->filled = 0;
    source->ended = false;
    memset(source->window, 0, WAVE_SOURCE_PADDING);
    if (source->gzip) {
        inflateReset(&source->gzip->stream);
        source->gzip->stream.avail_in = 0;
        source->gzip->between_members = false;
    }
}

bool wave_source_seek(wave_source_t *source, uint64_t offset, GError **error)
{
    if (offset >= source->window_offset && offset - source->window_offset <= source->filled)
        source->taken = (size_t)(offset - source->window_offset);
    else if (!source->gzip)
        restart(source, MIN(offset, source->stored.size));
    else if (offset < source->window_offset)
        restart(source, 0);
    uint64_t skipped;
    return take(source, NULL, offset - wave_source_offset(source), &skipped, error);
}

double wave_source_progress(const wave_source_t *source)
{
    bool size_is_known = source->stored.pipe < 0 && source->stored.size > 0;
    return size_is_known ? (double)source->stored_offset / (double)source->stored.size : 0;
}

static size_t copy_unchanged(const void *context, wave_bytes_t bytes, GString *copy)
{
    (void)context;
    g_string_append_len(copy, (const char *)bytes.data, (gssize)bytes.size);
    return bytes.size;
}

static bool copy_unpacked(wave_source_t *source, wave_convert_t *convert, const void *context,
                          GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    source->unpacked_copy = wave_scratch_open(g_get_tmp_dir());
    if (source->unpacked_copy < 0)
        return WAVE_FAIL_SCRATCH(error);
    restart(source, 0);
    wave_bytes_t bytes;
    do {
        if (!wave_source_peek(source, READ_SIZE, &bytes, error))
            return false;
        wave_source_skip(source, convert(context, bytes, g_string_truncate(text, 0)));
        if (!wave_write_all(source->unpacked_copy, text->str, text->len))
            return WAVE_FAIL_SCRATCH(error);
    } while (text->len > 0);
    return bytes.size == 0 || WAVE_FAIL(source, error, WAVE_ERROR_DAMAGED,
                                        "it is cut short in a character; copy it again");
}

static void free_gzip(wave_source_t *source)
{
    if (source->gzip)
        inflateEnd(&source->gzip->stream);
    g_clear_pointer(&source->gzip, g_free);
}

void wave_source_replace(wave_source_t *source, int file)
{
    free_gzip(source);
    wave_stored_close(&source->stored);
    source->stored = (wave_stored_t){
        .name = source->name, .file = file, .pipe = -1, .size = (uint64_t)lseek(file, 0, SEEK_END)};
    restart(source, 0);
}

bool wave_source_convert(wave_source_t *source, wave_convert_t *convert, const void *context,
                         GError **error)
{
    if (!copy_unpacked(source, convert, context, error))
        return false;
    wave_source_replace(source, source->unpacked_copy);
    source->unpacked_copy = -1;
    return true;
}

int wave_source_descriptor(wave_source_t *source, GError **error)
{
    if (!source->gzip)
        return wave_source_seek(source, UINT64_MAX, error) ? source->stored.file : -1;
    bool is_copied =
        source->unpacked_copy >= 0 || copy_unpacked(source, copy_unchanged, NULL, error);
    return is_copied ? source->unpacked_copy : -1;
}

static bool detect_gzip(wave_source_t *source, GError **error)
{
    static const uint8_t magic[] = {0x1f, 0x8b, Z_DEFLATED};
    wave_bytes_t head;
    if (!wave_source_peek(source, sizeof magic, &head, error))
        return false;
    if (memcmp(head.data, magic, sizeof magic) != 0)
        return true;
    source->gzip = g_new0(gzip_t, 1);
    if (inflateInit2(&source->gzip->stream, GZIP_WINDOW_BITS) != Z_OK)
        return WAVE_FAIL(source, error, WAVE_ERROR_IO, "there is no memory to unpack it");
    restart(source, 0);
    return true;
}

wave_source_t *wave_source_open(const char *path, GError **error)
{
    wave_source_t *source = g_new0(wave_source_t, 1);
    source->name = g_filename_display_name(g_str_equal(path, "-") ? "standard input" : path);
    source->unpacked_copy = -1;
    if (wave_stored_open(&source->stored, path, source->name, error) && detect_gzip(source, error))
        return source;
    wave_source_free(source);
    return NULL;
}

void wave_source_free(wave_source_t *source)
{
    if (!source)
        return;
    free_gzip(source);
    if (source->unpacked_copy >= 0)
        close(source->unpacked_copy);
    wave_stored_close(&source->stored);
    g_free(source->window);
    g_free(source->name);
    g_free(source);
}

const char *wave_source_name(const wave_source_t *source)
{
    return source->name;
}
