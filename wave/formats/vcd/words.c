#include "formats/vcd/words.h"

#define MAX_WORD_KIB 512u
#define MAX_WORD_SIZE ((size_t)MAX_WORD_KIB << 10)

/* Counted only on failure, so that reading pays nothing for it. */
static uint64_t line_reached(wave_source_t *source)
{
    uint64_t left = wave_source_offset(source);
    uint64_t line = 1;
    wave_bytes_t bytes;
    bool ok = wave_source_seek(source, 0, NULL);
    while (ok && left > 0 && wave_source_peek(source, 1, &bytes, NULL) && bytes.size > 0) {
        size_t size = (size_t)MIN(bytes.size, left);
        for (size_t i = 0; i < size; i++)
            line += bytes.data[i] == '\n';
        wave_source_skip(source, size);
        left -= size;
    }
    return line;
}

void vcd_error(wave_source_t *source, GError **error, wave_error_t code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    wave_source_error(source, error, code, "line %" G_GUINT64_FORMAT ": %s%s", line_reached(source),
                      message, code == WAVE_ERROR_DAMAGED ? "; mend the VCD or save it again" : "");
}

static bool skip_space(wave_source_t *source, GError **error)
{
    wave_bytes_t bytes;
    size_t size;
    do {
        if (!wave_source_peek(source, 1, &bytes, error))
            return false;
        for (size = 0; vcd_is_space(bytes.data[size]);)
            size++;
        wave_source_skip(source, size);
    } while (size > 0 && size == bytes.size);
    return true;
}

bool vcd_next_word(wave_source_t *source, wave_bytes_t *word, GError **error)
{
    if (!skip_space(source, error))
        return false;
    wave_bytes_t bytes;
    size_t size = 0;
    size_t asked;
    do {
        asked = 2 * size + 1;
        if (!wave_source_peek(source, asked, &bytes, error))
            return false;
        while (bytes.data[size] != 0 && !vcd_is_space(bytes.data[size]))
            size++;
        if (size >= MAX_WORD_SIZE)
            return VCD_FAIL_LIMIT(source, error, "a word is longer than the limit of %u KiB",
                                  MAX_WORD_KIB);
    } while (size == bytes.size && bytes.size >= asked);
    if (size < bytes.size && bytes.data[size] == 0)
        return VCD_FAIL(source, error, "here is a zero byte, which is not text");
    *word = (wave_bytes_t){bytes.data, size};
    wave_source_skip(source, size);
    return true;
}

bool vcd_word_is(wave_bytes_t word, const char *text)
{
    return word.size == strlen(text) && memcmp(word.data, text, word.size) == 0;
}

bool vcd_read_section(wave_source_t *source, GString *text, GError **error)
{
    if (text)
        g_string_truncate(text, 0);
    for (;;) {
        wave_bytes_t word;
        if (!vcd_next_word(source, &word, error))
            return false;
        if (word.size == 0)
            return VCD_FAIL(source, error, "the file is cut short: a section has no $end");
        if (vcd_word_is(word, "$end"))
            return true;
        if (!text)
            continue;
        if (text->len + word.size >= MAX_WORD_SIZE)
            return VCD_FAIL_LIMIT(source, error, "a section is longer than the limit of %u KiB",
                                  MAX_WORD_KIB);
        if (text->len > 0)
            g_string_append_c(text, ' ');
        g_string_append_len(text, (const char *)word.data, (gssize)word.size);
    }
}
