#include "formats/detect.h"

#include "formats/unread.h"
#include "formats/zip.h"
#include "text/encoding.h"

/* PowerShell's > saves a program's output as UTF-16, so a format that parses bytes is asked about
 * the head of such a file as UTF-8. */
static const wave_format_t *sniff_wide_text(wave_encoding_t encoding, wave_bytes_t head)
{
    static const char padding[WAVE_SOURCE_PADDING];
    if (encoding.unit_size == 1)
        return NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    wave_encoding_append(encoding, head, text);
    size_t size = text->len;
    g_string_append_len(text, padding, sizeof padding);
    for (const wave_format_t *const *format = wave_formats; *format; format++)
        if ((*format)->needs_utf8 &&
            (*format)->sniff((wave_bytes_t){(const uint8_t *)text->str, size}))
            return *format;
    return NULL;
}

static const wave_format_t *sniff(wave_bytes_t head)
{
    if (wave_zip_format.sniff(head))
        return &wave_zip_format;
    for (const wave_format_t *const *format = wave_formats; *format; format++)
        if ((*format)->sniff && (*format)->sniff(head))
            return *format;
    return NULL;
}

const wave_format_t *wave_find_format(wave_source_t *source, const wave_format_t *other,
                                      GError **error)
{
    wave_bytes_t head;
    if (!wave_source_peek(source, WAVE_SNIFF_SIZE, &head, error))
        return NULL;
    /* A pipe gives bytes in pieces of any size, and the choice must not depend on them. */
    head.size = MIN(head.size, WAVE_SNIFF_SIZE);
    wave_encoding_t encoding = wave_encoding_detect(head);
    const wave_format_t *format = sniff_wide_text(encoding, head);
    if (format)
        return wave_source_to_utf8(source, encoding, error) ? format : NULL;

    const char *advice = wave_advice_by_content(head);
    format = advice ? NULL : sniff(head);
    if (format)
        return format;
    if (!advice)
        advice = wave_advice_by_ending(wave_source_name(source), head);
    if (!advice && other && other->sniff(head))
        return other;
    wave_source_error(
        source, error, WAVE_ERROR_FORMAT, "%s",
        advice ? advice : "it is not in a known capture format; save it as " WAVE_COMMON_FORMATS);
    return NULL;
}
