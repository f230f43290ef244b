#include "formats/detect.h"

#include "formats/zip.h"
#include "text/encoding.h"

/* Kinds of file that are not read, but are recognised by their first bytes so that the error can
 * say what to do. */
typedef struct {
    const char *magic;
    size_t size;
    const char *advice;
} refusal_t;

#define MAGIC(text) text, sizeof(text) - 1
#define FST_ADVICE "it is an FST file, which is not read; convert it to VCD with fst2vcd"
#define LOGICDATA_ADVICE "Logic 1's .logicdata is not read; export it from Logic as CSV"
#define UNPACK_ADVICE(packer) "it is packed with " packer "; unpack it, or use gzip"

static const refusal_t refusals[] = {
    {MAGIC("\0\0\0\0\0\0\0\x01\x49"), FST_ADVICE},
    {MAGIC("\xfe\0\0\0\0"), FST_ADVICE},
    {MAGIC("GHDLwave\n"), "it is a GHW file, which is not read; run GHDL with --vcd"},
    {MAGIC("\xfd"
           "7zXZ\0"),
     UNPACK_ADVICE("xz")},
    {MAGIC("\x28\xb5\x2f\xfd"), UNPACK_ADVICE("zstd")},
    {MAGIC("BZh91AY&SY"), UNPACK_ADVICE("bzip2")},
    {MAGIC("7z\xbc\xaf\x27\x1c"), UNPACK_ADVICE("7-Zip")},
    {MAGIC("\x1f\x8b\x08"), "it is packed with gzip twice; unpack it"},
};

/* Advice for files that have no magic number. The ending changes only the wording of the error. */
static const struct {
    const char *ending, *advice;
} endings[] = {
    {".fst", FST_ADVICE},
    {".logicdata", LOGICDATA_ADVICE},
    {".kvdat", "KingstVIS's .kvdat is not read; export it as CSV"},
    {".wfm", "an oscilloscope's .wfm is not read; save the trace as CSV"},
};

static const char *advice_by_content(wave_bytes_t head)
{
    if (head.size == 0)
        return "it is empty";
    if (head.data[0] == 0x7f && memmem(head.data, WAVE_SOURCE_PADDING, MAGIC("Data save")))
        return LOGICDATA_ADVICE;
    for (size_t i = 0; i < G_N_ELEMENTS(refusals); i++)
        if (memcmp(head.data, refusals[i].magic, refusals[i].size) == 0)
            return refusals[i].advice;
    return NULL;
}

static const char *advice_by_ending(const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++)
        if (g_str_has_suffix(lower, endings[i].ending))
            return endings[i].advice;
    return NULL;
}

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

    const char *advice = advice_by_content(head);
    format = advice ? NULL : sniff(head);
    if (format)
        return format;
    if (!advice)
        advice = advice_by_ending(wave_source_name(source));
    if (!advice && other && other->sniff(head))
        return other;
    wave_source_error(
        source, error, WAVE_ERROR_FORMAT, "%s",
        advice ? advice : "it is not in a known capture format; save it as " WAVE_COMMON_FORMATS);
    return NULL;
}
