#include "text/lines.h"

#include "text/encoding.h"
#include "wave/text.h"

#include <string.h>

#define CHUNK_SIZE 65536u

struct wave_lines {
    wave_source_t *source;
    wave_encoding_t encoding;
    GString *text;
    size_t taken;     /* of the text */
    GString *line;    /* a copy of the last, for the caller to change */
    size_t line_size; /* in the text, or 0 if the copy was converted */
    uint64_t number;
    bool lacks_final_end;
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
    lines->line = g_string_new(NULL);
    wave_source_skip(source, lines->encoding.mark_size);
    return lines;
}

void wave_lines_free(wave_lines_t *lines)
{
    if (!lines)
        return;
    g_string_free(lines->text, true);
    g_string_free(lines->line, true);
    g_free(lines);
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
    lines->source_ended = !bytes.size;
    lines->lacks_final_end = lines->source_ended && kept && lines->text->str[kept - 1] != '\r';
    if (lines->source_ended && kept)
        g_string_append_c(lines->text, '\n');
    return true;
}

static char *take_line(wave_lines_t *lines, const char *start, size_t size)
{
    g_string_append_len(g_string_truncate(lines->line, 0), start, (gssize)size);
    lines->line_size = size + 1 + (start[size] == '\r' && start[size + 1] == '\n');
    lines->taken += lines->line_size;
    lines->number++;
    if (!g_utf8_validate_len(start, size, NULL)) {
        g_autofree char *bytes = g_strndup(start, size);
        wave_encoding_from_code_page(bytes, lines->line);
        lines->line_size = 0;
    }
    return lines->line->str;
}

bool wave_lines_next(wave_lines_t *lines, char **line, GError **error)
{
    *line = NULL;
    for (;;) {
        const char *start = lines->text->str + lines->taken;
        size_t left = lines->text->len - lines->taken;
        size_t size = strcspn(start, "\r\n");
        if (size < left && !start[size])
            return WAVE_FAIL(lines->source, error, WAVE_ERROR_DAMAGED,
                             "line %" PRIu64 " holds a zero byte, so the file is damaged or not "
                             "text; save a workbook as CSV",
                             lines->number + 1);
        /* A CR ends its line only once it is known whether an LF follows. */
        if (size + (start[size] == '\r') < left) {
            *line = take_line(lines, start, size);
            return true;
        }
        if (lines->source_ended)
            return true;
        if (!fill(lines, error))
            return false;
    }
}

wave_bytes_t wave_lines_ahead(const wave_lines_t *lines, size_t *size)
{
    size_t start = lines->taken - (*size = lines->line_size);
    return (wave_bytes_t){(const uint8_t *)lines->text->str + start,
                          *size ? lines->text->len - start : 0};
}

void wave_lines_skip(wave_lines_t *lines, size_t count)
{
    lines->taken += count * lines->line_size;
    lines->number += count;
}

bool wave_lines_lacks_final_end(const wave_lines_t *lines)
{
    return lines->lacks_final_end;
}

uint64_t wave_lines_number(const wave_lines_t *lines)
{
    return lines->number;
}
