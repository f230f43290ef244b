#include "text/lines.h"

#include "text/encoding.h"
#include "wave/text.h"

#include <string.h>

#define CHUNK_SIZE 65536u

struct wave_lines {
    wave_source_t *source;
    wave_encoding_t encoding;
    GString *text; /* decoded, with every line end as \n */
    size_t taken;  /* of the text */
    GString *converted;
    uint64_t number;
    bool is_plain; /* the text is ASCII with no zero, so that its lines need no checking */
    bool after_cr; /* a \n that follows belongs to the same line end */
    bool source_ended;
};

wave_lines_t *wave_lines_new(wave_source_t *source, GError **error)
{
    wave_bytes_t head;
    if (!wave_source_seek(source, 0, error) || !wave_source_peek(source, CHUNK_SIZE, &head, error))
        return NULL;
    wave_lines_t *lines = g_new0(wave_lines_t, 1);
    lines->source = source;
    lines->encoding = wave_encoding_detect(head);
    lines->text = g_string_new(NULL);
    lines->converted = g_string_new(NULL);
    wave_source_skip(source, lines->encoding.mark_size);
    return lines;
}

void wave_lines_free(wave_lines_t *lines)
{
    if (!lines)
        return;
    g_string_free(lines->text, true);
    g_string_free(lines->converted, true);
    g_free(lines);
}

static void unify_line_ends(wave_lines_t *lines, size_t from)
{
    char *out = lines->text->str + from;
    const char *in = out;
    const char *end = lines->text->str + lines->text->len;
    while (in < end) {
        in += lines->after_cr && *in == '\n';
        const char *cr = memchr(in, '\r', (size_t)(end - in));
        size_t size = (size_t)((cr ? cr : end) - in);
        memmove(out, in, size);
        out += size;
        lines->after_cr = cr != NULL;
        if (!cr)
            break;
        *out++ = '\n';
        in = cr + 1;
    }
    g_string_truncate(lines->text, (size_t)(out - lines->text->str));
}

static bool is_plain(const GString *text)
{
    uint8_t bits = 0;
    for (size_t i = 0; i < text->len; i++)
        bits |= (uint8_t)text->str[i];
    return bits < 0x80 && strlen(text->str) == text->len;
}

static bool fill(wave_lines_t *lines, GError **error)
{
    g_string_erase(lines->text, 0, (gssize)lines->taken);
    lines->taken = 0;
    size_t kept = lines->text->len;
    if (kept > WAVE_MAX_LINE_SIZE)
        return WAVE_FAIL(lines->source, error, WAVE_ERROR_LIMIT,
                         "line %" PRIu64 " is longer than the limit of 1 MB", lines->number + 1);
    wave_bytes_t bytes;
    if (!wave_source_peek(lines->source, CHUNK_SIZE, &bytes, error))
        return false;
    bytes.size = MIN(bytes.size, CHUNK_SIZE);
    size_t used = wave_encoding_append(lines->encoding, bytes, lines->text);
    if (bytes.size && !used)
        return WAVE_FAIL(lines->source, error, WAVE_ERROR_DAMAGED,
                         "line %" PRIu64 " ends in the middle of a character; the file was cut",
                         lines->number + 1);
    wave_source_skip(lines->source, used);
    unify_line_ends(lines, kept);
    lines->source_ended = !bytes.size;
    if (lines->source_ended && kept)
        g_string_append_c(lines->text, '\n');
    lines->is_plain = is_plain(lines->text);
    return true;
}

static bool check_line(wave_lines_t *lines, char **line, size_t size, GError **error)
{
    if (strlen(*line) != size)
        return WAVE_FAIL(lines->source, error, WAVE_ERROR_DAMAGED,
                         "line %" PRIu64 " holds a zero byte, so the file is damaged or not text; "
                         "save a workbook as CSV",
                         lines->number);
    if (!g_utf8_validate_len(*line, size, NULL)) {
        wave_encoding_from_code_page(*line, lines->converted);
        *line = lines->converted->str;
    }
    return true;
}

bool wave_lines_next(wave_lines_t *lines, char **line, GError **error)
{
    for (;;) {
        char *start = lines->text->str + lines->taken;
        char *end = memchr(start, '\n', lines->text->len - lines->taken);
        if (end) {
            *end = '\0';
            *line = start;
            lines->taken += (size_t)(end - start) + 1;
            lines->number++;
            return lines->is_plain || check_line(lines, line, (size_t)(end - start), error);
        }
        *line = NULL;
        if (lines->source_ended)
            return true;
        if (!fill(lines, error))
            return false;
    }
}

/* The size of the next line with its line end, or 0 if it has not been read ahead. */
static size_t next_size(const wave_lines_t *lines)
{
    const char *start = lines->text->str + lines->taken;
    const char *end = memchr(start, '\n', lines->text->len - lines->taken);
    return end ? (size_t)(end - start) + 1 : 0;
}

size_t wave_lines_count_repeats(const wave_lines_t *lines)
{
    const char *text = lines->text->str + lines->taken;
    size_t size = next_size(lines);
    size_t left = lines->text->len - lines->taken - size;
    size_t same = 0;
    while (same + 8 <= left && memcmp(text + same, text + same + size, 8) == 0)
        same += 8;
    while (same < left && text[same] == text[same + size])
        same++;
    return size ? same / size : 0;
}

void wave_lines_skip(wave_lines_t *lines, size_t count)
{
    lines->taken += count * next_size(lines);
    lines->number += count;
}

bool wave_lines_lacks_final_end(const wave_lines_t *lines)
{
    return lines->source_ended && lines->text->len > 0;
}

uint64_t wave_lines_number(const wave_lines_t *lines)
{
    return lines->number;
}
