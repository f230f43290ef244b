#include "text/encoding.h"

#include "io/convert.h"

#include <string.h>

#define REPLACEMENT 0xfffdu

static bool begins_with(wave_bytes_t bytes, const char *prefix, size_t size)
{
    return bytes.size >= size && memcmp(bytes.data, prefix, size) == 0;
}

/* Without a byte-order mark, UTF-16 shows as a zero in every other byte. */
static wave_encoding_t detect_unmarked(wave_bytes_t head)
{
    size_t units = MIN(head.size, 256) / 2;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < 2 * units; i++)
        zeros[i % 2] += !head.data[i];
    bool wide = MAX(zeros[0], zeros[1]) > units / 2 && MIN(zeros[0], zeros[1]) <= units / 16;
    return (wave_encoding_t){wide ? 2 : 1, zeros[0] > zeros[1], 0};
}

wave_encoding_t wave_encoding_detect(wave_bytes_t head)
{
    static const struct {
        const char *mark;
        wave_encoding_t encoding;
    } marks[] = {
        {"\xef\xbb\xbf", {1, false, 3}}, {"\xff\xfe\0\0", {4, false, 4}},
        {"\0\0\xfe\xff", {4, true, 4}},  {"\xff\xfe", {2, false, 2}},
        {"\xfe\xff", {2, true, 2}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (begins_with(head, marks[i].mark, marks[i].encoding.mark_size))
            return marks[i].encoding;
    }
    return detect_unmarked(head);
}

static gunichar unit_at(wave_encoding_t encoding, const uint8_t *bytes)
{
    gunichar unit = 0;
    for (unsigned i = 0; i < encoding.unit_size; i++)
        unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.unit_size - 1 - i];
    return unit;
}

size_t wave_encoding_append(wave_encoding_t encoding, wave_bytes_t bytes, GString *text)
{
    if (encoding.unit_size == 1) {
        g_string_append_len(text, (const char *)bytes.data, (gssize)bytes.size);
        return bytes.size;
    }
    size_t taken = 0;
    for (; bytes.size - taken >= encoding.unit_size; taken += encoding.unit_size) {
        gunichar letter = unit_at(encoding, bytes.data + taken);
        if (encoding.unit_size == 2 && letter >> 10 == 0xd800 >> 10) {
            if (bytes.size - taken < 4)
                break;
            gunichar second = unit_at(encoding, bytes.data + taken + 2);
            if (second >> 10 == 0xdc00 >> 10) {
                letter = 0x10000 + ((letter & 0x3ff) << 10 | (second & 0x3ff));
                taken += 2;
            }
        }
        if (letter < 0x80)
            g_string_append_c(text, (char)letter);
        else
            g_string_append_unichar(text, g_unichar_validate(letter) ? letter : REPLACEMENT);
    }
    return taken;
}

static size_t append_utf8(const void *encoding, wave_bytes_t bytes, GString *text)
{
    return wave_encoding_append(*(const wave_encoding_t *)encoding, bytes, text);
}

bool wave_source_to_utf8(wave_source_t *source, wave_encoding_t encoding, GError **error)
{
    return wave_source_convert(source, append_utf8, &encoding, error);
}

static bool is_ascii(char byte)
{
    return (uint8_t)byte < 0x80;
}

/* Recognises "µs" in GBK, Shift JIS, EUC-KR or Big5. It is worth the special case, because the unit
 * scales every time in a file. */
static bool is_eastern_micro(const char *at)
{
    static const char *const signs[] = {"\xa6\xcc", "\x83\xca", "\xa5\xec", "\xa3\x67"};
    for (size_t i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (strncmp(at, signs[i], 2) == 0 && at[2] == 's')
            return true;
    }
    return false;
}

/* Western words have few accents in a row, and none of the bytes that lead Japanese characters. */
static bool is_western(const char *line)
{
    unsigned run = 0;
    for (; *line; line++) {
        run = is_ascii(*line) ? 0 : run + 1;
        if (run > 2 || strchr("\x81\x82\x83\x8d\x8f\x90\x9d", *line))
            return false;
    }
    return true;
}

static gunichar from_windows_1252(uint8_t byte)
{
    static const uint16_t controls[32] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    return byte >= 0x80 && byte < 0xa0 ? controls[byte - 0x80] : byte;
}

void wave_encoding_from_code_page(const char *line, GString *text)
{
    bool western = is_western(line);
    g_string_truncate(text, 0);
    for (const char *at = line; *at; at++) {
        uint8_t byte = (uint8_t)*at;
        if (is_ascii(*at)) {
            g_string_append_c(text, *at);
        } else if (is_eastern_micro(at)) {
            g_string_append(text, "µ");
            at++;
        } else if (western || (byte == 0xb5 && at[1] == 's')) {
            g_string_append_unichar(text, from_windows_1252(byte));
        } else {
            g_string_append_printf(text, "\\x%02X", byte);
        }
    }
}
